#include "python/native/binding.hpp"

#include "io/bundles/bundle.hpp"
#include "io/edges/weights.hpp"
#include "io/files.hpp"
#include "io/problem/attribute_columns.hpp"
#include "io/problem/graph_files.hpp"
#include "io/problem/prior_file.hpp"
#include "io/tables/header_words.hpp"
#include "io/tables/labels.hpp"
#include "io/tables/table.hpp"
#include "io/tables/table_options.hpp"
#include "io/tables/two_rows.hpp"
#include "io/tables/workbook.hpp"
#include "pipeline/problem/arcs.hpp"

#include <array>

namespace fastalign::python {
namespace {

using Names = std::vector<std::string>;

/// Converts a fastalign._files.Source to a TableFile. None gives a TableFile with no path.
TableFile file_from(nb::handle source) {
  TableFile file;
  if (source.is_none()) return file;
  const auto read = [&](const char* name, auto& value) {
    value = nb::cast<std::decay_t<decltype(value)>>(source.attr(name));
  };
  const auto path = nb::cast<nb::bytes>(source.attr("path"));
  file.path.assign(path.c_str(), path.size());
  read("role", file.role);
  TableOptions& options = file.options;
  std::optional<std::string> format;
  read("format", format);
  if (format) options.format = parse_format(*format);
  read("encoding", options.encoding);
  read("delimiter", options.delimiter);
  read("decimal", options.decimal);
  read("header", options.header);
  read("comments", options.comments);
  read("quotes", options.quotes);
  read("skip_lines", options.skip_lines);
  read("columns", options.columns);
  read("sheet", options.sheet);
  read("variable", options.variable);
  read("has_relations", options.has_relations);
  for (const char* name : {"first_node", "weights", "repeats", "absent"}) {
    const nb::object value = source.attr(name);
    if (!value.is_none()) set_choice(options, name, nb::str(value).c_str());
  }
  return file;
}

GraphFiles graph_files_from(const nb::tuple& sources) {
  return {file_from(sources[0]), file_from(sources[1]), file_from(sources[2])};
}

nb::list to_list(const Notes& notes) {
  nb::list list;
  for (const std::string& note : notes) list.append(to_text(note));
  return list;
}

nb::tuple arcs_tuple(const Graph& graph) {
  std::vector<NodePair> ends;
  std::vector<double> weights;
  std::vector<Index> relations;
  for (const auto& [from, to, relation, weight] : graph.arcs) {
    ends.push_back({from, to});
    weights.push_back(weight);
    relations.push_back(relation);
  }
  if (relation_count(graph.arcs) <= 1) relations.clear();
  const size_t count = relations.size();
  return nb::make_tuple(std::string(name_of(graph.declared)), to_array(ends),
                        to_array(std::move(weights), {ends.size()}),
                        to_array(std::move(relations), {count}));
}

/// Converts a graph to NumPy arrays. `log_rows` is non-empty if the graph's file repeats many
/// edges, as a log of messages does. Those rows are then returned as the edges, repeats included,
/// so that align() can use the repeat counts as weights if the other graph's file is a log too.
nb::tuple to_tuple(Graph graph, const std::vector<Edge>& log_rows = {}) {
  const SparseMatrix& adjacency = graph.adjacency;
  std::vector<NodePair> ends;
  std::vector<double> weights;
  ends.reserve(log_rows.size());
  for (const Edge& row : log_rows) ends.push_back({row.from, row.to});
  weights.assign(ends.size(), 1);
  nb::list labels;
  for (Index row = 0; row < graph.nodes(); ++row) {
    labels.append(to_text(graph.label(row)));
    if (!log_rows.empty()) continue;
    for (Offset at = adjacency.offsets[row]; at < adjacency.offsets[row + 1]; ++at) {
      if (adjacency.columns[at] < row) continue;
      ends.push_back({row, adjacency.columns[at]});
      weights.push_back(adjacency.values[at]);
    }
  }
  const size_t width = graph.attributes.width;
  return nb::make_tuple(labels, to_array(ends), to_array(std::move(weights), {ends.size()}),
                        to_array(std::move(graph.attributes.values), {labels.size(), width}),
                        arcs_tuple(graph), graph.attributes.categories);
}

nb::tuple to_tuple(Problem problem) {
  return nb::make_tuple(to_tuple(std::move(problem.graph1)), to_tuple(std::move(problem.graph2)),
                        to_array(problem.anchors), to_array(problem.truth));
}

nb::tuple to_tuple(const std::vector<SparseEntry>& prior) {
  std::vector<NodePair> pairs;
  std::vector<double> scores;
  for (const auto& [row, column, score] : prior) {
    pairs.push_back({row, column});
    scores.push_back(score);
  }
  return nb::make_tuple(to_array(pairs), to_array(std::move(scores), {pairs.size()}));
}

Labels labels_of(const Names& names) {
  Labels labels;
  for (const std::string& name : names) labels.add(name);
  return labels;
}

nb::tuple load_graph(const nb::tuple& sources) {
  const GraphFiles files = graph_files_from(sources);
  Notes notes;
  LoadedGraph loaded = without_gil([&] { return read_graph(files, notes); });
  return nb::make_tuple(to_tuple(std::move(loaded.graph), loaded.log_rows),
                        to_list(loaded.columns.names), loaded.columns.words, to_list(notes));
}

nb::tuple load_problem(const nb::tuple& first, const nb::tuple& second, nb::handle anchors,
                       nb::handle truth) {
  const ProblemFiles files{graph_files_from(first), graph_files_from(second), file_from(anchors),
                           file_from(truth)};
  Notes notes;
  Problem problem = without_gil([&] { return read_problem(files, notes); });
  return nb::make_tuple(to_tuple(std::move(problem)), to_list(notes));
}

nb::tuple load_bundle(nb::handle source, bool with_prior, const std::string& kind) {
  const TableFile file = file_from(source);
  Notes notes;
  Bundle bundle = without_gil([&] { return read_bundle(file.path, notes); });
  const std::vector<SparseEntry> prior = without_gil([&] {
    return with_prior ? read_bundle_prior(file.path, parse_prior_kind(kind), bundle.problem, notes)
                      : std::vector<SparseEntry>{};
  });
  return nb::make_tuple(to_tuple(std::move(bundle.problem)), bundle.has_anchors, to_tuple(prior),
                        to_list(notes));
}

nb::tuple load_prior(nb::handle source, const std::string& kind, const Names& names1,
                     const Names& names2) {
  const TableFile file = file_from(source);
  Notes notes;
  const std::vector<SparseEntry> prior = without_gil([&] {
    return read_prior(file, parse_prior_kind(kind), labels_of(names1), labels_of(names2), notes);
  });
  return nb::make_tuple(to_tuple(prior), to_list(notes));
}

nb::tuple converted_prior(const PriorArrays& arrays, const std::string& kind) {
  std::vector<SparseEntry> prior = prior_from(arrays);
  convert_prior(prior, parse_prior_kind(kind), "prior");
  return to_tuple(prior);
}

/// Holds each node's attribute values, the columns' names, and each column's category names.
using AttributeArrays = std::tuple<Input<double, nb::ndim<2>>, Names, Categories>;

nb::tuple joined_attributes(const AttributeArrays& first, const AttributeArrays& second) {
  const auto values_of = [](const Input<double, nb::ndim<2>>& array) {
    return Attributes{static_cast<Index>(array.shape(1)),
                      {array.data(), array.data() + array.size()}};
  };
  const auto& [array1, names1, words1] = first;
  const auto& [array2, names2, words2] = second;
  Attributes x1 = values_of(array1);
  Attributes x2 = values_of(array2);
  Notes notes;
  join_attributes(x1, {names1, words1}, x2, {names2, words2}, "attrs2", notes);
  const size_t width = x1.width;
  return nb::make_tuple(to_array(std::move(x1.values), {array1.shape(0), width}),
                        to_array(std::move(x2.values), {array2.shape(0), width}), x1.categories,
                        to_list(notes));
}

/// Returns the edge weights with the `missing` ones filled in. If their column's `name` says that
/// they are distances or p-values, they are converted so that a larger weight is a stronger edge.
nb::tuple settled_weights(const Pairs& ends, const Input<double, nb::ndim<1>>& values,
                          const std::vector<size_t>& missing, const std::string& name) {
  std::vector<Edge> edges = edges_from(ends, values);
  Text text;
  fill_missing_weights(edges, missing, text);
  if (missing.size() < edges.size()) apply_weights(edges, weights_called(name), text);
  std::vector<double> weights;
  weights.reserve(edges.size());
  for (const Edge& edge : edges) weights.push_back(edge.weight);
  return nb::make_tuple(to_array(std::move(weights), {edges.size()}), to_list(text.remarks));
}

/// Reads a file of node pairs and returns the labels as text, because only the Python side can map
/// them to its node objects. `names1` and `names2` list the nodes, to help detect a header line.
nb::tuple load_pairs(nb::handle source, const Names& names1, const Names& names2) {
  const TableFile file = file_from(source);
  std::vector<std::tuple<size_t, std::string, std::string>> rows;
  const std::string note = without_gil([&] {
    const std::array<Labels, 2> labels{labels_of(names1), labels_of(names2)};
    Text text = decode_table(file, read_bytes(file.path));
    const KnownLabel known = [&](size_t side, std::string_view label) {
      return labels.at(side).find(label).has_value();
    };
    transpose_two_rows(text, file.options, 3, known);
    Table table(text, file, TableKind::pairs, known);
    while (table.next()) rows.emplace_back(table.line(), table.label(0), table.label(1));
    text.remarks.push_back(counted(rows.size(), "pair"));
    return text.note();
  });
  return nb::make_tuple(rows, to_text(note));
}

}  // namespace

void bind_files(nb::module_& module) {
  using namespace nb::literals;
  module.def("read_graph", load_graph, "files"_a);
  module.def("read_problem", load_problem, "first"_a, "second"_a, "anchors"_a.none(),
             "truth"_a.none());
  module.def("read_bundle", load_bundle, "file"_a, "with_prior"_a, "kind"_a);
  module.def("read_prior", load_prior, "file"_a, "kind"_a, "names1"_a, "names2"_a);
  module.def("convert_prior", converted_prior, "prior"_a, "kind"_a);
  module.def("join_attributes", joined_attributes, "first"_a, "second"_a);
  module.def("settle_weights", settled_weights, "ends"_a, "values"_a, "missing"_a, "name"_a);
  module.def("read_pairs", load_pairs, "file"_a, "names1"_a, "names2"_a);
  module.def("names_relation", names_relation, "name"_a);
  module.def("may_name_relation", may_name_relation, "name"_a);
  module.def(
      "hint",
      [](const Names& names, const std::string& label) { return labels_of(names).hint(label); },
      "names"_a, "label"_a);
}

}  // namespace fastalign::python
