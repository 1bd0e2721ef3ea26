#include "io/edges/edge_rows.hpp"
#include "io/edges/weights.hpp"
#include "io/formats/readers.hpp"
#include "support/text/input.hpp"
#include "support/text/numbers.hpp"
#include "support/text/records.hpp"

namespace fastalign {

std::optional<EdgeList> read_multiline_adjacency(Text& text, const TableFile& file) {
  Records records(text.content, {kWholeLine, false, true});
  records.skip_to(file.options.skip_lines + 1);
  EdgeList list;
  Index node = 0;
  Offset awaited = 0;
  for (Record row; records.next_data(row);) {
    const std::string_view line = row.cells[0];
    const size_t gap = line.find_last_of(" \t,;", awaited == 0 ? line.size() : line.find('{'));
    if (gap == std::string_view::npos || gap == 0) return std::nullopt;
    const std::string_view rest = line.substr(gap + 1);
    const Index named = list.labels.add(line.substr(0, gap));
    list.first_line.resize(list.labels.size(), row.line);
    if (awaited == 0) {
      node = named;
      awaited = parse_integer(rest).value_or(-1);
      if (awaited < 0) return std::nullopt;
      continue;
    }
    if (!starts_with(rest, "{") || !ends_with(rest, "}")) return std::nullopt;
    --awaited;
    Edge edge{node, named};
    const std::string_view weight = weight_in_dictionary(rest);
    const std::string why = weight.empty() ? "" : take_weight(weight, edge, file);
    if (!why.empty()) fail_at(text.path, row.line, why);
    if (weight.empty()) list.missing_weights.push_back(list.edges.size());
    list.edges.push_back(edge);
  }
  if (list.edges.empty()) return std::nullopt;
  if (awaited > 0)
    fail_at(text.path, 0, "the file ends among the neighbours of " + shown(list.labels[node]));
  text.remarks.emplace_back("adjacency list with a line for each neighbour");
  return list;
}

}  // namespace fastalign
