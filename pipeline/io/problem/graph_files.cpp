#include <fastalign/pipeline/io/problem/graph_files.hpp>

#include <fastalign/kernels/base/arguments.hpp>
#include <fastalign/pipeline/io/bundles/npy_array.hpp>
#include <fastalign/pipeline/io/formats/edge_list.hpp>
#include <fastalign/pipeline/io/problem/attribute_matrix.hpp>
#include <fastalign/pipeline/io/problem/attribute_table.hpp>
#include <fastalign/pipeline/io/problem/node_map.hpp>
#include <fastalign/pipeline/io/tables/table.hpp>

#include <fmt/ranges.h>

namespace fastalign {
namespace {

KnownLabel known_in(const Labels& labels) {
  return [&labels](size_t, std::string_view label) { return labels.find(label).has_value(); };
}

Text decoded(const TableFile& file) {
  return decode_text(file.path, read_bytes(file.path), file.options.encoding);
}

/// Renumbers the nodes as the file lists them. Returns how many of its rows were repeats.
size_t apply_node_list(const GraphFiles& files, EdgeList& list, Notes& notes) {
  Text text = decoded(files.nodes);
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

/// A table names its nodes. The rows of a matrix go by the order of the nodes, or their numbers.
Attributes read_attributes(const GraphFiles& files, Labels& labels, NodeOrder order, size_t repeats,
                           std::vector<std::string>& names, Notes& notes) {
  const TableFile& file = files.attributes;
  const std::optional<Format> format = file.options.format;
  std::string bytes = read_bytes(file.path);
  Text text{file.path, {}, {"NumPy array"}};
  Attributes attributes;
  if (is_npy(bytes)) {
    attributes = NpyArray(file.path, std::move(bytes)).attributes();
  } else {
    text = decode_text(file.path, std::move(bytes), file.options.encoding);
    require_short_lines(text);
    if (format ? format == Format::matrix_market : is_matrix_market(text)) {
      attributes = read_matrix_market_attributes(text);
    }
  }
  const Index before = labels.size();
  if (attributes.width == 0) {
    Table table(text, file, TableKind::attributes, known_in(labels));
    attributes = read_attribute_table(table, text, labels, order == NodeOrder::appearance);
    names = table.value_names();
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

}  // namespace

LoadedGraph read_graph(const GraphFiles& files, Notes& notes) {
  Text text = decoded(files.edges);
  EdgeList list = read_edge_list(text, files.edges);
  std::string().swap(text.content);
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
    attributes = read_attributes(files, list.labels, order, repeats, loaded.attribute_names, later);
  }
  require_memory_for_edges(text.path, list.edges.size());
  loaded.graph = make_graph(list.labels.size(), list.edges);
  loaded.graph.labels = list.labels.names();
  loaded.graph.attributes = std::move(attributes);
  loaded.advice = list.advice;
  describe_edges(list.edges, loaded.graph, text);
  notes.push_back(text.note());
  notes.insert(notes.end(), later.begin(), later.end());
  return loaded;
}

}  // namespace fastalign
