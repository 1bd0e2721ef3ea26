#include "pipeline/metrics/known_edges.hpp"

#include <algorithm>
#include <cmath>

namespace fastalign {

double edges_by_pairs(const Problem& problem, const std::vector<NodePair>& pairs) {
  const SparseMatrix& first = problem.graph1.adjacency;
  const SparseMatrix& second = problem.graph2.adjacency;
  std::vector<Index> partner(first.rows, -1);
  for (const auto [i, j] : pairs) partner[i] = j;
  double edges = 0;
  double conserved = 0;
  double mean = 0;
  for (Index i = 0; i < first.rows; ++i) {
    const Index from = partner[i];
    if (from < 0) continue;
    const auto row = second.columns.begin() + second.offsets[from];
    for (Offset k = first.offsets[i]; k < first.offsets[i + 1] && first.columns[k] < i; ++k) {
      const Index to = partner[first.columns[k]];
      if (to < 0) continue;
      ++edges;
      conserved += std::binary_search(row, row + second.row_length(from), to) ? 1 : 0;
      mean += std::min(1.0, static_cast<double>(second.row_length(from) * second.row_length(to)) /
                                static_cast<double>(second.nonzeros()));
    }
  }
  // If the graphs were unrelated, the number of edges that the known pairs map onto edges would be
  // Poisson-distributed. A count within four standard deviations of its mean is put down to chance.
  constexpr double kDeviations = 4;
  if (conserved <= mean + kDeviations * std::sqrt(mean + 1)) return HUGE_VAL;
  return conserved / edges * static_cast<double>(problem.graph1.edges());
}

}  // namespace fastalign
