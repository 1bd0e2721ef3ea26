#include "io/bundles/npz_bundle.hpp"

#include "io/edges/attribute_matrix.hpp"
#include "io/edges/edge_list.hpp"
#include "kernels/runtime/runtime.hpp"
#include "pipeline/problem/arcs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace fastalign {
namespace {

/// Returns null if the array is absent or empty.
const NpyArray* find(const NpzArrays& file, const std::string& name) {
  const auto found = file.arrays.find(name);
  if (found == file.arrays.end()) return nullptr;
  return found->second.rows() * found->second.cols() > 0 ? &found->second : nullptr;
}

/// Reads node pairs from an array with two rows (a pair in each column) or two columns (a pair in
/// each row). A 2 x 2 array could be either, so `by_column` decides.
std::vector<NodePair> npz_pairs(const NpyArray* array, bool by_column) {
  if (array == nullptr) return {};
  if (array->rows() != 2 && array->cols() != 2) {
    array->fail(fmt::format("pairs of nodes need two rows or two columns, but this is {} x {}",
                            array->rows(), array->cols()));
  }
  if (array->rows() != array->cols()) by_column = array->rows() == 2;
  const auto node = [&](size_t pair, size_t end) {
    const auto [row, column] = by_column ? std::pair(end, pair) : std::pair(pair, end);
    const double value = array->at(row, column);
    if (!(value >= 0 && value < kMostDeclaredNodes && value == std::floor(value))) {
      array->fail(
          fmt::format("[{}, {}] is {}, but nodes are whole numbers below the limit of {}, from 0",
                      row, column, value, kMostDeclaredNodes));
    }
    return static_cast<Index>(value);
  };
  std::vector<NodePair> pairs(by_column ? array->cols() : array->rows());
  for (size_t k = 0; k < pairs.size(); ++k) pairs[k] = {node(k, 0), node(k, 1)};
  return pairs;
}

std::vector<Edge> read_edges(const std::string& path, const NpzArrays& file, int number) {
  const NpyArray* ends = find(file, fmt::format("edge_index{}", number));
  if (ends != nullptr) require_memory_for_edges(path, ends->rows() * ends->cols() / 2);
  const std::vector<NodePair> pairs = npz_pairs(ends, true);
  std::vector<Edge> edges;
  edges.reserve(pairs.size());
  for (const auto [from, to] : pairs) edges.push_back({from, to});
  const NpyArray* weights = find(file, fmt::format("edge_weight{}", number));
  if (weights == nullptr) return edges;
  if (weights->rows() != edges.size() || weights->cols() != 1) {
    weights->fail(fmt::format("{} x {}, but there must be one weight for each of {}",
                              weights->rows(), weights->cols(), counted(edges.size(), "edge")));
  }
  for (size_t k = 0; k < edges.size(); ++k) {
    edges[k].weight = weights->at(k, 0);
    if (edges[k].weight < 0 || !std::isfinite(edges[k].weight)) {
      weights->fail(
          fmt::format("[{}] is {}, but weights are finite and not negative", k, edges[k].weight));
    }
  }
  return edges;
}

/// Builds graph 1 or 2, as `number` says. It has a node for each row of its attributes. Without
/// attributes, the largest node id in its edges and in `pairs` sets the node count.
Graph npz_graph(const NpzArrays& file, int number, const Problem& pairs, Text& about) {
  const std::vector<Edge> edges = read_edges(about.path, file, number);
  Index nodes = 0;
  for (const Edge& edge : edges) nodes = std::max({nodes, edge.from + 1, edge.to + 1});
  for (const auto* list : {&pairs.anchors, &pairs.truth}) {
    for (const auto [node1, node2] : *list)
      nodes = std::max(nodes, (number == 1 ? node1 : node2) + 1);
  }
  Attributes attributes;
  if (const NpyArray* x = find(file, fmt::format("x{}", number))) {
    if (x->rows() < static_cast<size_t>(nodes)) {
      x->fail(fmt::format("{}, but an edge or a pair names node {}, and nodes are numbered from 0",
                          counted(x->rows(), "row"), nodes - 1));
    }
    attributes = attributes_of(*x);
    nodes = static_cast<Index>(x->rows());
  }
  Graph graph = make_graph(nodes, edges);
  keep_arcs(graph, edges, {}, Edges::automatic);
  graph.attributes = std::move(attributes);
  for (Index node = 0; node < nodes; ++node) graph.labels.push_back(std::to_string(node));
  const bool weighted = find(file, fmt::format("edge_weight{}", number)) != nullptr;
  about.remarks.push_back(fmt::format("graph {} has {}{}", number, weighted ? "weights, " : "",
                                      counted(nodes, "node")));
  describe_edges(edges, graph, about);
  return graph;
}

void require_edges(const std::string& path, const NpzArrays& file) {
  const auto has = [](const std::vector<std::string>& names, const std::string& name) {
    return std::find(names.begin(), names.end(), name) != names.end();
  };
  for (const std::string name : {"edge_index1", "edge_index2"}) {
    if (file.arrays.count(name) > 0) continue;
    if (has(file.pickled, name)) {
      fail_at(path, 0, name + " holds pickled objects, which are never loaded");
    }
    if (has(file.ignored, "format") && has(file.ignored, "shape")) {
      fail_at(path, 0, "this is one SciPy matrix, not a bundle: give a second graph too");
    }
    fail_at(path, 0,
            fmt::format("a .npz bundle needs an array called {}{}{}", name,
                        file.ignored.empty() ? "" : ", but this has ", shown_list(file.ignored)));
  }
}

}  // namespace

const std::vector<std::string>& npz_bundle_names() {
  static const std::vector<std::string> names{"edge_index1",  "edge_index2", "edge_weight1",
                                              "edge_weight2", "x1",          "x2",
                                              "pos_pairs",    "test_pairs"};
  return names;
}

Bundle make_npz_bundle(const std::string& path, const NpzArrays& file, Notes& notes) {
  require_edges(path, file);
  Bundle bundle;
  Problem& problem = bundle.problem;
  problem.anchors = npz_pairs(find(file, "pos_pairs"), false);
  problem.truth = npz_pairs(find(file, "test_pairs"), false);
  bundle.has_anchors = file.arrays.count("pos_pairs") > 0;
  Text about{path, {}, {"NumPy bundle"}};
  Text about2{path, {}, {}};
  do_both([&] { problem.graph1 = npz_graph(file, 1, problem, about); },
          [&] { problem.graph2 = npz_graph(file, 2, problem, about2); });
  about.remarks.insert(about.remarks.end(), about2.remarks.begin(), about2.remarks.end());
  if (!file.pickled.empty()) about.remarks.push_back("skipped pickled " + shown_list(file.pickled));
  if (!file.ignored.empty()) about.remarks.push_back("ignored " + shown_list(file.ignored));
  validate(bundle, path);
  notes.push_back(about.note());
  return bundle;
}

}  // namespace fastalign
