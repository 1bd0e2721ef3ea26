#pragma once

#include "graphs.hpp"

#include "pipeline/problem/problem.hpp"
#include "support/random.hpp"

namespace fastalign::testing {

inline Problem problem_of(const SparseMatrix& a, const SparseMatrix& b,
                          const std::vector<NodePair>& anchors) {
  return {{a, {}, {}}, {b, {}, {}}, anchors, {}};
}

/// Returns two unrelated graphs from awkward_graph(), anchored at nodes 0, 3, 6 and so on.
inline Problem awkward_problem(Index n1, Index n2, unsigned seed) {
  Problem problem = problem_of(awkward_graph(n1, seed), awkward_graph(n2, seed + 100), {});
  for (Index node = 0; node < std::min(n1, n2); node += 3) problem.anchors.push_back({node, node});
  return problem;
}

/// Adds `width` random attributes to both graphs. Each is non-zero with probability `density`.
inline Problem with_attributes(Problem problem, Index width, double density) {
  Random random(width);
  for (Graph* graph : {&problem.graph1, &problem.graph2}) {
    graph->attributes = {width, std::vector<double>(Offset{width} * graph->nodes())};
    for (double& value : graph->attributes.values) {
      if (random.fraction() < density) value = random.fraction() - 0.3;
    }
  }
  return problem;
}

/// Returns the problem of aligning a graph with a shuffled copy. The true pairs are sorted by their
/// node in graph 1.
inline Problem copies_of(const SparseMatrix& graph, std::uint64_t seed = 1) {
  const std::vector<Index> order = Random(seed).permutation(graph.rows);
  Problem problem = problem_of(graph, permuted(graph, order), {});
  for (Index j = 0; j < graph.rows; ++j) problem.truth.push_back({order[j], j});
  problem.truth = distinct(problem.truth);
  return problem;
}

template <class ParentOf>
SparseMatrix tree_of(Index nodes, const ParentOf& parent_of) {
  std::vector<SparseEntry> edges;
  for (Index node = 1; node < nodes; ++node) edges.push_back({node, parent_of(node)});
  return undirected(nodes, edges);
}

inline Configuration on_tested_device() {
  Configuration configuration;
  configuration.device = tested_device();
  configuration.network = tested_network;
  return configuration;
}

}  // namespace fastalign::testing
