#include "io/edges/edge_rows.hpp"

#include "io/edges/weights.hpp"
#include "io/tables/header_words.hpp"
#include "io/tables/table.hpp"
#include "io/tables/table_options.hpp"
#include "support/text/input.hpp"
#include "support/text/numbers.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace fastalign {
namespace {

/// True if the columns seem to number two kinds of node separately, such as users and items, so
/// that some rows look like self-loops.
bool has_two_sides(const Table& table, const EdgeList& list) {
  const Cells header(table.header().begin(), table.header().end());
  const auto is_id = [](std::string_view name) {
    return ends_with(header_key(name), "id") || header_key(name) == "user" ||
           header_key(name) == "item";
  };
  return header.size() > 1 && is_id(header[0]) && is_id(header[1]) && !find_node_columns(header) &&
         std::any_of(list.edges.begin(), list.edges.end(), [&](const Edge& edge) {
           return edge.from == edge.to && parse_integer(list.labels[edge.to]);
         });
}

/// True if the first edge's nodes have no other edge, as when a header is misread as an edge.
bool first_edge_stands_alone(const EdgeList& list) {
  return list.edges.size() > 2 && list.edges[0].to == 1 &&
         std::none_of(list.edges.begin() + 1, list.edges.end(),
                      [](const Edge& edge) { return edge.from < 2 || edge.to < 2; });
}

}  // namespace

std::string_view weight_in_dictionary(std::string_view dictionary) {
  for (const std::string_view key : {"'weight':", "\"weight\":"}) {
    const size_t at = dictionary.find(key);
    if (at == std::string_view::npos) continue;
    std::string_view value = dictionary.substr(at + key.size());
    value = trimmed(value.substr(0, value.find_first_of(",})")));
    return starts_with(value, "np.") ? value.substr(value.find('(') + 1) : value;
  }
  return {};
}

EdgeRows read_edge_rows(Table& table, Text& text, std::string_view missing) {
  const TableFile& file = table.file();
  EdgeRows rows{{}, table.has_header()};
  EdgeList& list = rows.list;
  // Without a header, the weight column is parsed even if the user wants no weights, since text in
  // that column shows that the file is not an edge list.
  const bool reads_weights =
      table.value_count() > 0 && !(rows.has_header && file.options.weights == Weights::none);
  const std::optional<size_t> relation = table.columns().relation;
  // Gephi says in this column whether each edge is directed.
  const std::vector<std::string>& header = table.header();
  const auto gephi_type =
      static_cast<size_t>(std::find(header.begin(), header.end(), "Type") - header.begin());
  size_t nameless = 0;
  while (table.next()) {
    if (table.label(0) == missing || table.label(1) == missing) {
      ++nameless;
      continue;
    }
    Edge edge{list.labels.add(table.label(0)), list.labels.add(table.label(1))};
    list.first_line.resize(list.labels.size(), table.line());
    std::string_view weight = reads_weights ? table.value(0) : "";
    if (starts_with(weight, "{") && ends_with(weight, "}")) weight = weight_in_dictionary(weight);
    if (!weight.empty() && weight != missing) {
      edge.weight = table.number(weight, "weight");
      if (edge.weight < 0 && !takes_negative(file.options.weights)) {
        table.fail(fmt::format("weight {} {}", shown(weight), weight_fault(edge.weight, file)));
      }
      ++rows.weighted;
    } else {
      list.missing_weights.push_back(list.edges.size());
    }
    if (list.edges.empty()) {
      rows.first_line = table.line();
      rows.first_is_weighted = rows.weighted > 0;
    }
    list.edges.push_back(edge);
    const auto cell = [&](size_t column) {
      return column < table.cells().size() ? table.cells()[column] : "";
    };
    if (relation) list.relations.push_back(list.relation_names.add(cell(*relation)));
    if (gephi_type < header.size()) {
      const std::string type = lower_case(cell(gephi_type));
      if (type == "directed" || (type == "undirected" && list.declared != Edges::directed)) {
        list.declared = type == "directed" ? Edges::directed : Edges::undirected;
      }
    }
  }
  if (table.columns().are_triples || (relation && list.declared == Edges::directed))
    list.declare_directed();
  if (nameless > 0)
    text.remarks.push_back(
        fmt::format("{} with {} for a node skipped", counted(nameless, "row"), shown(missing)));
  if (rows.weighted > 0 && !rows.has_header) text.remarks.emplace_back("weighted");
  if (rows.weighted == 0) list.missing_weights = {};
  if (!rows.has_header && !file.options.header && rows.weighted == 0 &&
      first_edge_stands_alone(list)) {
    text.remarks.push_back(fmt::format("{} and {} have no other edge (if a header, pass {})",
                                       shown(list.labels[0]), shown(list.labels[1]),
                                       file.advice("header", "yes")));
  }
  if (rows.has_header && has_two_sides(table, list)) {
    list.ambiguities.emplace_back(
        "a number is the same node in both columns: if they hold two kinds of node, add a first "
        "line '% bip' to keep them apart");
  }
  const std::vector<std::string> names = table.value_names();
  if (!names.empty() && rows.weighted > 0) list.weight_name = names[0];
  return rows;
}

bool begins_with_edges(const Text& text, const TableOptions& options) {
  for (const char delimiter : {'\t', ';', ',', kBlanks}) {
    Records records(text.head(), {options.delimiter.value_or(delimiter), options.quotes,
                                  options.comments.value_or(true)});
    records.skip_to(options.skip_lines + 1);
    Record row;
    bool all_fit = records.next_data(row) &&
                   (fits(row, TableKind::edges) || has_header_words(row, TableKind::edges));
    while (all_fit && records.next_data(row)) all_fit = fits(row, TableKind::edges);
    if (all_fit) return true;
  }
  return false;
}

void describe_edges(const std::vector<Edge>& given, const Graph& graph, Text& text) {
  const size_t zeros =
      std::count_if(given.begin(), given.end(), [](const Edge& edge) { return edge.weight == 0; });
  const size_t edges = graph.edges();
  const size_t loops = graph.adjacency.nonzeros() - 2 * edges;
  text.remarks.push_back(counted(edges, "edge"));
  if (loops > 0) text.remarks.push_back(counted(loops, "self-loop"));
  if (const size_t merged = given.size() - zeros - edges - loops; merged > 0) {
    text.remarks.push_back(fmt::format("{} repeated or reversed merged", merged));
  }
  if (zeros > 0) text.remarks.push_back(fmt::format("{} of weight 0 dropped", zeros));
}

}  // namespace fastalign
