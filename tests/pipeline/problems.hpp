#pragma once

#include "graphs.hpp"

#include <fastalign/pipeline/problem/problem.hpp>
#include <fastalign/pipeline/problem/random.hpp>

namespace fastalign::testing {

inline Problem problem_of(const SparseMatrix& a, const SparseMatrix& b,
                          const std::vector<NodePair>& anchors) {
  return {{a, {}, {}}, {b, {}, {}}, anchors, {}};
}

/// Two unrelated awkward graphs, anchored at nodes 0, 3, 6 and so on.
inline Problem awkward_problem(Index n1, Index n2, unsigned seed) {
  Problem problem = problem_of(awkward_graph(n1, seed), awkward_graph(n2, seed + 100), {});
  for (Index node = 0; node < std::min(n1, n2); node += 3) problem.anchors.push_back({node, node});
  return problem;
}

/// Each entry is other than zero with the given probability.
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

}  // namespace fastalign::testing
