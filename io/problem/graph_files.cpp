#include "io/problem/graph_files.hpp"

#include "io/containers/npy_array.hpp"
#include "io/detection/detection.hpp"
#include "io/detection/graph_formats.hpp"
#include "io/edges/attribute_matrix.hpp"
#include "io/edges/edge_logs.hpp"
#include "io/formats/node_map.hpp"
#include "io/formats/readers.hpp"
#include "io/problem/attribute_table.hpp"
#include "io/tables/table.hpp"
#include "io/tables/workbook.hpp"
#include "pipeline/problem/arcs.hpp"
#include "support/arguments.hpp"

#include <fmt/ranges.h>

#include <algorithm>

namespace fastalign {
namespace {

KnownLabel known_in(const Labels& labels) {
  return [&labels](size_t, std::string_view label) { return labels.find(label).has_value(); };
}

/// Renumbers the nodes in the order of the node list, `files.nodes`. Returns how many rows of that
/// list repeat a node.
size_t apply_node_list(const GraphFiles& files, EdgeList& list, Notes& notes) {
  Text text = decode_table(files.nodes, read_bytes(files.nodes.path));
  Labels listed;
  size_t repeats = 0;
  if (!files.nodes.options.format && is_node_map(text)) {
    text.remarks.emplace_back("JSON map of labels to places");
    listed = read_node_map(text);
  } else {
    Table table(text, files.nodes, TableKind::nodes, known_in(list.labels));
    size_t rows = 0;
    for (; table.next(); ++rows) listed.add(table.label(0));
    repeats = rows - listed.size();
  }

  std::vector<Index> place(list.labels.size());
  for (Index node = 0; node < list.labels.size(); ++node) {
    const std::string& label = list.labels[node];
    const std::optional<Index> found = listed.find(label);
    if (!found) {
      fail_at(files.edges.path, list.first_line.empty() ? 0 : list.first_line[node],
              fmt::format("node {} is not in {}{}{}{}", shown(label), input_name(files.nodes.path),
                          listed.hint(label), list.advice.empty() ? "" : "; ", list.advice));
    }
    place[node] = *found;
  }
  for (Edge& edge : list.edges) edge = {place[edge.from], place[edge.to], edge.weight};

  text.remarks.push_back(counted(listed.size(), "node"));
  if (repeats > 0) text.remarks.push_back(counted(repeats, "repeat") + " merged");
  for (Index node = 0; node < listed.size(); ++node) {
    if (list.labels.find(listed[node])) continue;
    text.remarks.push_back(fmt::format("{} without edges (the first is {})",
                                       listed.size() - list.labels.size(), shown(listed[node])));
    break;
  }
  notes.push_back(text.note());
  list.labels = std::move(listed);
  return repeats;
}

/// Reads attributes from a table with labels, or from a matrix whose rows follow the nodes' order
/// or their numbers.
Attributes read_attributes(const GraphFiles& files, Labels& labels, NodeOrder order, size_t repeats,
                           LoadedGraph& loaded, Notes& notes) {
  const TableFile& file = files.attributes;
  const std::optional<Format> format = file.options.format;
  std::string bytes = read_bytes(file.path);
  Text text{file.path, {}, {"NumPy array"}};
  Attributes attributes;
  if (is_npy(bytes)) {
    attributes = attributes_of(NpyArray(file.path, std::move(bytes)));
  } else {
    text = decode_table(file, std::move(bytes));
    require_short_lines(text);
    if (format ? format == Format::matrix_market : is_matrix_market(text)) {
      attributes = read_matrix_market_attributes(text);
    }
  }
  const Index before = labels.size();
  std::optional<TableLayout> layout;
  if (attributes.width == 0) {
    layout.emplace(text, file, TableKind::attributes, known_in(labels));
    attributes = read_rows_without_labels(text, file, *layout);
  }
  if (layout && attributes.width == 0) {
    Table table(text, file, *layout);
    attributes = read_numbers_and_words(table, text, labels, order == NodeOrder::appearance,
                                        loaded.columns.words);
    loaded.columns.names = table.value_names();
  } else if (repeats > 0) {
    fail_at(file.path, 0,
            fmt::format("cannot tell which row is which node, as {} repeats a node",
                        input_name(files.nodes.path)));
  } else {
    const std::string flag =
        spelled("nodes" + file.role.substr(file.role.empty() ? 0 : file.role.size() - 1));
    attributes = assign_rows(std::move(attributes), labels, order, flag, text);
  }
  if (labels.size() > before) {
    text.remarks.push_back(fmt::format("{} without edges added (the first is {})",
                                       counted(labels.size() - before, "node"),
                                       shown(labels[before])));
  }
  notes.push_back(text.note());
  return attributes;
}

void take_arcs(const EdgeList& list, const TableFile& file, Graph& graph, Text& text) {
  if (file.options.has_relations && list.relations.empty() && !list.edges.empty()) {
    fail_at(file.path, 0,
            spelled("edges", "typed") + " needs a relation for each edge, but this file has none");
  }
  if (list.is_symmetric) return;
  keep_arcs(graph, list.edges, list.relations, list.declared,
            file.options.repeats == Repeats::sum ? Duplicates::sum : Duplicates::largest);
  if (list.declared == Edges::undirected && !list.relations.empty()) add_reverse_arcs(graph);
  if (graph.declared == Edges::directed) text.remarks.emplace_back("directed");
  if (list.relation_names.size() > 1)
    text.remarks.push_back(counted(list.relation_names.size(), "relation"));
}

/// Builds the graph, merges repeated edges, and notes in `text.remarks` what was merged.
Graph merged_graph(EdgeList& list, const TableFile& file, Text& text, bool& may_count_rows) {
  require_memory_for_edges(text.path, list.edges.size());
  const Index nodes = list.labels.size();
  const bool sums = file.options.repeats == Repeats::sum;
  Graph graph = sums ? make_summed_graph(nodes, list.edges) : make_graph(nodes, list.edges);
  describe_edges(list.edges, graph, text);
  take_arcs(list, file, graph, text);
  const size_t given = std::count_if(list.edges.begin(), list.edges.end(),
                                     [](const Edge& edge) { return edge.weight != 0; });
  const auto entries = static_cast<size_t>(graph.adjacency.nonzeros());
  // A file that lists every edge once in each direction is not reported as having repeated edges,
  // unless the user asked for repeated edges to be summed.
  const bool has_repeats = given > entries - graph.edges() && (sums || given != entries);
  may_count_rows = given > entries - graph.edges() && file.options.repeats == Repeats::automatic &&
                   list.relation_names.size() <= 1 && is_log(list.edges);
  if (has_repeats && !may_count_rows) {
    text.remarks.push_back(sums ? "repeats summed"
                                : "repeats not summed (to sum them, pass " +
                                      file.advice("repeats", "sum") + ")");
  }
  add_ambiguities(list, graph, file);
  return graph;
}

}  // namespace

LoadedGraph read_graph(const GraphFiles& files, Notes& notes) {
  Text text;
  EdgeList list = read_edge_file(files.edges, text);
  if (list.declares_nodes) text.remarks.push_back(counted(list.labels.size(), "node"));

  Notes later;
  NodeOrder order = list.declares_nodes ? NodeOrder::declared : NodeOrder::appearance;
  size_t repeats = 0;
  if (!files.nodes.path.empty()) {
    repeats = apply_node_list(files, list, later);
    order = NodeOrder::listed;
  }
  if (list.labels.size() == 0) {
    fail_at(files.edges.path, 0,
            fmt::format("the graph is empty ({})", fmt::join(text.remarks, ", ")));
  }
  LoadedGraph loaded;
  Attributes attributes;
  if (!files.attributes.path.empty()) {
    attributes = read_attributes(files, list.labels, order, repeats, loaded, later);
  }
  bool may_count_rows = false;
  loaded.graph = merged_graph(list, files.edges, text, may_count_rows);
  loaded.graph.labels = list.labels.names();
  loaded.graph.attributes = std::move(attributes);
  loaded.advice = list.advice;
  notes.push_back(text.note());
  for (const std::string& warning : list.ambiguities) {
    notes.push_back(fmt::format("warning: {}: {}", input_name(text.path), warning));
  }
  notes.insert(notes.end(), later.begin(), later.end());
  if (may_count_rows) loaded.log_rows = std::move(list.edges);
  return loaded;
}

}  // namespace fastalign
