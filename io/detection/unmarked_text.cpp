#include "io/detection/detection.hpp"

#include "io/formats/matrices/pivot_table.hpp"
#include "io/tables/two_rows.hpp"
#include "support/text/input.hpp"
#include "support/text/numbers.hpp"

#include <fmt/format.h>

namespace fastalign {
namespace {

/// True if the file has a METIS extension and begins with two integers, but is not an edge list. It
/// is probably a damaged METIS file, so the METIS reader will give the most useful error.
bool is_faulty_metis(const Text& text, const TableOptions& options) {
  if (!has_extension(text.path, ".metis") && !has_extension(text.path, ".graph")) return false;
  Record first;
  Records(text.head(), {}).next_data(first);
  return parse_integer(first.cell(0)) && parse_integer(first.cell(1)) &&
         !begins_with_edges(text, options);
}

/// True if the edges look like a misread matrix, with only the nodes 0 and 1 or mostly self-loops.
bool has_entries_for_nodes(const EdgeList& list) {
  const bool binary = list.labels.size() == 2 && list.labels.find("0") && list.labels.find("1");
  return list.edges.size() > 3 && (binary || 2 * count_self_loops(list) >= list.edges.size());
}

EdgeList read_likely_matrix(Text& text, const TableFile& file) {
  try {
    return read_matrix_text(text, file);
  } catch (const InputError& error) {
    throw InputError(fmt::format(
        "{}; this looks like a matrix, but if two of its columns hold nodes, name them with {}",
        error.what(), file.advice("columns", "LIST")));
  }
}

bool holds_triples(const TableLayout& layout) {
  const std::vector<Record>& rows = layout.sample.rows;
  const auto is_edge = [](const Record& row) { return fits(row, TableKind::edges); };
  return !std::all_of(rows.begin(), rows.end(), is_edge) && survey_columns(layout).triples &&
         why_nodes_are_implausible(edges_in_columns(layout, 0, 2)).empty();
}

/// Merges labels such as 27.0 and 27 into one node, if all labels are whole numbers. pandas writes
/// a column of integers with ".0" once it has held a missing value.
void merge_float_spellings(EdgeList& list, Text& text) {
  const auto whole = [&](Index node) {
    const std::string_view label = list.labels[node];
    return label.substr(0, label.size() - (ends_with(label, ".0") ? 2 : 0));
  };
  Index floats = 0;
  for (Index node = 0; node < list.labels.size(); ++node) {
    if (!parse_integer(whole(node))) return;
    floats += whole(node) == list.labels[node] ? 0 : 1;
  }
  if (floats == 0 || floats == list.labels.size()) return;
  Labels merged;
  std::vector<Index> places(list.labels.size());
  std::vector<size_t> lines;
  for (Index node = 0; node < list.labels.size(); ++node) {
    places[node] = merged.add(whole(node));
    lines.resize(merged.size(), list.first_line[node]);
  }
  // If no two labels were merged, cells such as 2.0 may be weights that were misread as nodes. They
  // keep their spelling, so that a later check can warn about them.
  if (merged.size() == list.labels.size()) return;
  for (Edge& edge : list.edges) edge = {places[edge.from], places[edge.to], edge.weight};
  list.labels = std::move(merged);
  list.first_line = std::move(lines);
  text.remarks.emplace_back("labels such as 7.0 taken as 7");
}

EdgeList read_triples(Text& text, TableFile file, const TableLayout& layout) {
  if (!file.options.has_relations) file.options.columns = {"1", "2", "3"};
  file.options.has_relations = true;
  text.remarks.emplace_back("triples of head, relation and tail");
  Table table(text, file, layout);
  return read_edge_rows(table, text).list;
}

}  // namespace

EdgeList read_unmarked_text(Text& text, const TableFile& file) {
  if (std::optional<EdgeList> list = read_known_layout(text, file)) return std::move(*list);
  const TableOptions& options = file.options;
  if (options.has_relations) {
    TableLayout layout(text, file, TableKind::edges);
    layout.sample.extend();
    return read_triples(text, file, layout);
  }
  const bool is_open = !options.format && options.columns.size() <= 1;
  if (is_open) {
    if (std::optional<EdgeList> list = read_pivoted_graph(text, file)) return std::move(*list);
    // A file of two rows may hold the sources of all edges above their targets. It is transposed
    // only if the rows are long, since short ones may be two edges or an adjacency list.
    transpose_two_rows(text, options, kLeastTellingRows, [](size_t /*row*/, std::string_view cell) {
      return parse_integer(cell).has_value();
    });
  }
  const Likeness matrix = is_open ? matrix_likeness(text, file) : Likeness::none;
  if (is_open) {
    if (is_metis(text, file)) return read_metis(text, file);
    if (std::optional<EdgeList> list = read_multiline_adjacency(text, file))
      return std::move(*list);
    if (has_node_colons(text)) return read_adjacency_list(text, file);
    if (matrix == Likeness::certain) return read_matrix_text(text, file);
    if (adjacency_list_likeness(text, file) == Likeness::certain)
      return read_adjacency_list(text, file);
    if (is_faulty_metis(text, options)) return read_metis(text, file);
  }

  TableLayout layout(text, file, TableKind::edges);
  layout.sample.extend();
  if (matrix == Likeness::possible && has_entries_for_nodes(edges_in_columns(layout, 0, 1))) {
    return read_likely_matrix(text, file);
  }
  if (is_open && holds_triples(layout)) return read_triples(text, file, layout);
  const std::vector<std::string> remarks = text.remarks;
  Table table(text, file, layout, [&] { return advice_on_shape(text, file, layout); });
  EdgeRows rows = read_edge_rows(table, text);
  settle_counts(rows, text, file);
  if (settle_third_column(rows, file) == ThirdColumnHolds::tails) {
    // Only the whole file revealed that its rows are 'source edge-type target'. The targets were
    // parsed as weights, so the table is parsed again.
    text.remarks = remarks;
    return read_triples(text, file, layout);
  }
  merge_float_spellings(rows.list, text);
  return std::move(rows.list);
}

}  // namespace fastalign
