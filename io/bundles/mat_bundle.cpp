#include "io/bundles/mat_bundle.hpp"

#include "io/containers/mat_file.hpp"
#include "io/edges/attribute_matrix.hpp"
#include "io/tables/labels.hpp"
#include "pipeline/problem/arcs.hpp"
#include "support/errors.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

namespace fastalign {
namespace {

std::string described(const MatVariable& variable) {
  return fmt::format("{} ({} x {})", shown(variable.name), variable.rows, variable.cols);
}

/// Names an entry as MATLAB would index it, as in A(1, 2).
std::string entry_name(const MatVariable& variable, const SparseEntry& entry) {
  const std::string name = shown(variable.name);
  return fmt::format("{}({}, {})", name.substr(1, name.size() - 2), entry.row + 1,
                     entry.column + 1);
}

/// Returns the two adjacency matrices, sorted by name.
std::vector<MatVariable> find_graphs(const MatFile& file) {
  std::vector<MatVariable> squares;
  std::vector<std::string> all;
  for (const MatVariable& variable : file.variables()) {
    all.push_back(described(variable));
    const std::string& name = variable.name;
    const bool reserved = name == "H" || name == "gnd" || name == "gndtruth" ||
                          ends_with(name, "_node_feat") || ends_with(name, "_node_label") ||
                          ends_with(name, "_edge_feat") || ends_with(name, "_edge_label");
    if (variable.is_matrix && !variable.empty() && variable.rows == variable.cols && !reserved) {
      squares.push_back(variable);
    }
  }
  if (squares.size() > 2) {
    const auto is_scalar = [](const MatVariable& variable) { return variable.rows == 1; };
    squares.erase(std::remove_if(squares.begin(), squares.end(), is_scalar), squares.end());
  }
  if (squares.size() != 2) {
    file.fail(
        fmt::format("a bundle needs exactly two square adjacency matrices, but this has {}{}{}",
                    squares.size(), all.empty() ? "" : " among ", fmt::join(all, ", ")));
  }
  return squares;
}

Attributes mat_attributes(const MatFile& file, const MatVariable& graph) {
  const MatVariable* table = file.find(graph.name + "_node_feat");
  if (table == nullptr) table = file.find(graph.name + "_node_label");
  if (table == nullptr) return {};
  if (table->rows != graph.rows) {
    file.fail(
        fmt::format("{} needs a row for each node of {}", described(*table), described(graph)));
  }
  Attributes attributes = zero_attributes(file.path(), table->rows, table->cols);
  file.for_each_nonzero(*table, [&](const SparseEntry& entry) {
    if (!std::isfinite(entry.value)) file.fail(entry_name(*table, entry) + " is not finite");
    attributes.values[entry.row * table->cols + entry.column] = entry.value;
  });
  return attributes;
}

Graph mat_graph(const MatFile& file, const MatVariable& matrix) {
  std::vector<Edge> edges;
  file.for_each_nonzero(matrix, [&](const SparseEntry& entry) {
    if (entry.value < 0 || !std::isfinite(entry.value)) {
      file.fail(fmt::format("{} is {}, but weights are finite and not negative",
                            entry_name(matrix, entry), entry.value));
    }
    // A small compressed file can hold billions of edges, so check the memory as the list grows.
    if (edges.size() == edges.capacity()) require_memory_for_edges(file.path(), edges.size());
    edges.push_back({entry.row, entry.column, entry.value});
  });
  require_memory_for_edges(file.path(), edges.size());
  Graph graph = make_graph(static_cast<Index>(matrix.rows), edges);
  graph.labels = labels_from_one(graph.nodes());
  graph.attributes = mat_attributes(file, matrix);
  keep_arcs(graph, edges, {}, declared_by_matrix(edges));
  return graph;
}

std::vector<NodePair> read_anchors(const MatFile& file, const MatVariable& h) {
  std::vector<NodePair> anchors;
  file.for_each_nonzero(h, [&](const SparseEntry& entry) {
    if (!std::isfinite(entry.value)) file.fail(entry_name(h, entry) + " is not finite");
    if (anchors.size() == std::min(h.rows, h.cols)) {
      file.fail("H has more non-zeros than there can be anchors: a node is anchored twice");
    }
    anchors.push_back({entry.column, entry.row});
  });
  return anchors;
}

std::vector<NodePair> read_truth(const MatFile& file, const MatVariable& pairs,
                                 const std::vector<MatVariable>& graphs) {
  if (pairs.cols != 2) file.fail(described(pairs) + " must have two columns");
  std::vector<SparseEntry> entries;
  file.for_each_nonzero(pairs, [&](const SparseEntry& entry) { entries.push_back(entry); });
  if (entries.size() != 2 * pairs.rows) {
    file.fail(fmt::format("{} holds a 0, but nodes are numbered from 1", shown(pairs.name)));
  }
  std::vector<NodePair> truth(pairs.rows);
  for (const SparseEntry& entry : entries) {
    const MatVariable& graph = graphs[entry.column];
    const double node = entry.value;
    if (!(node >= 1 && node <= static_cast<double>(graph.rows) && node == std::floor(node))) {
      file.fail(fmt::format("{} is {}, which is no node of {}", entry_name(pairs, entry), node,
                            described(graph)));
    }
    (entry.column == 0 ? truth[entry.row].node1 : truth[entry.row].node2) =
        static_cast<Index>(node) - 1;
  }
  return truth;
}

}  // namespace

void validate(Bundle& bundle, const std::string& path) {
  try {
    validate(bundle.problem);
  } catch (const InputError& error) {
    fail_at(path, 0, error.what());
  }
}

Bundle read_mat_bundle(const std::string& path, Notes& notes) {
  const MatFile file(path);
  std::vector<MatVariable> graphs = find_graphs(file);
  const MatVariable* h = file.find("H");
  if (h != nullptr && h->cols != graphs[0].rows) std::swap(graphs[0], graphs[1]);
  if (h != nullptr && (h->cols != graphs[0].rows || h->rows != graphs[1].rows)) {
    file.fail(fmt::format("{} must be n2 x n1, but the graphs are {} and {}", described(*h),
                          described(graphs[0]), described(graphs[1])));
  }
  const bool by_shape = h != nullptr && h->rows != h->cols;
  std::string note =
      fmt::format("{}: graph 1 is {} and graph 2 is {}, by {}", path, shown(graphs[0].name),
                  shown(graphs[1].name), by_shape ? "the shape of H" : "name order");

  Bundle bundle{{mat_graph(file, graphs[0]), mat_graph(file, graphs[1]), {}, {}}, false};
  Problem& problem = bundle.problem;
  const MatVariable* truth = file.find("gnd");
  // The datasets of FINAL, a baseline in the paper, call the ground-truth pairs gndtruth. Their
  // matrix H holds a similarity for every pair of nodes, rather than the anchors.
  const bool from_final = truth == nullptr && file.find("gndtruth") != nullptr;
  if (from_final) truth = file.find("gndtruth");
  if (truth != nullptr) problem.truth = read_truth(file, *truth, graphs);
  if (h != nullptr && from_final) note += ", H ignored as a prior";
  bundle.has_anchors = h != nullptr && !from_final;
  if (bundle.has_anchors) problem.anchors = read_anchors(file, *h);
  validate(bundle, path);
  notes.push_back(note);
  return bundle;
}

}  // namespace fastalign
