#include "pipeline/metrics/chance.hpp"

#include "kernels/runtime/parts.hpp"
#include "pipeline/matches/best_columns.hpp"
#include "support/random.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace fastalign {
namespace {

/// Returns the nodes in descending order of degree, by a counting sort.
std::vector<Index> by_falling_degree(const SparseMatrix& a) {
  Offset largest = 0;
  for (Index i = 0; i < a.rows; ++i) largest = std::max(largest, a.row_length(i));
  std::vector<Index> starts(largest + 2);
  for (Index i = 0; i < a.rows; ++i) ++starts[largest - a.row_length(i) + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Index> nodes(a.rows);
  for (Index i = 0; i < a.rows; ++i) nodes[starts[largest - a.row_length(i)]++] = i;
  return nodes;
}

/// Returns the expected number of edges of graph 1 that map onto edges of graph 2, if the nodes are
/// paired in order of degree and graph 2 is rewired at random with the same degrees.
double mean_conserved(const SparseMatrix& first, const SparseMatrix& second) {
  const std::vector<Index> order1 = by_falling_degree(first);
  const std::vector<Index> order2 = by_falling_degree(second);
  std::vector<double> degree(first.rows);
  for (Index k = 0; k < std::min(first.rows, second.rows); ++k) {
    degree[order1[k]] = static_cast<double>(second.row_length(order2[k]));
  }
  const auto ends = static_cast<double>(second.nonzeros());
  std::vector<double> means(first.rows);
  Parts(first.nonzeros()).split("chance_edges", first.rows, [&](Index begin, Index end, int) {
    for (Index i = begin; i < end; ++i) {
      for (Offset k = first.offsets[i]; k < first.offsets[i + 1] && first.columns[k] < i; ++k) {
        means[i] += std::min(1.0, degree[i] * degree[first.columns[k]] / ends);
      }
    }
  });
  return std::accumulate(means.begin(), means.end(), 0.0);
}

}  // namespace

double edges_by_chance(const Problem& problem) {
  // In tests on unrelated graphs, the aligner conserved 0.3 to 0.68 times as many edges as the best
  // possible matching is estimated to. This fraction is set just above that range.
  constexpr double kFoundShare = 0.7;
  const auto possible =
      static_cast<double>(std::min(problem.graph1.edges(), problem.graph2.edges()));
  if (possible == 0) return 0;
  const double mean = mean_conserved(problem.graph1.adjacency, problem.graph2.adjacency);
  if (mean == 0) return 0;
  double log_matchings = 0;
  for (Index k = std::min(problem.graph1.nodes(), problem.graph2.nodes()); k > 1; --k) {
    log_matchings += std::log(k);
  }
  // A random matching conserves a Poisson-distributed number of edges. The best of the n! matchings
  // of n nodes therefore conserves about the count c whose tail probability is 1 / n!, which gives
  // c log(c / mean) − c + mean = log n!. Newton's method solves for c, starting from above.
  double count = 3 * mean + 10 * log_matchings;
  for (int step = 0; step < 30; ++step)
    count = (count - mean + log_matchings) / std::log(count / mean);
  return kFoundShare * std::min(possible, count);
}

double sampled_conserved_edges(const Problem& problem, const Plan& plan) {
  constexpr size_t kSampledEdges = 256;
  const SparseMatrix& first = problem.graph1.adjacency;
  const SparseMatrix& second = problem.graph2.adjacency;
  Random random(0);
  std::vector<Index> nodes;
  while (nodes.size() < 2 * kSampledEdges) {
    const auto k = static_cast<Offset>(random.below(first.nonzeros()));
    const auto after = std::upper_bound(first.offsets.begin(), first.offsets.end(), k);
    nodes.push_back(static_cast<Index>(after - first.offsets.begin()) - 1);
    nodes.push_back(first.columns[k]);
  }
  std::vector<std::vector<ScoredColumn>> ends(nodes.size());
  CandidateReader reader(plan);
  for (size_t k = 0; k < nodes.size(); ++k) ends[k] = reader.best(nodes[k], 1);
  share_among_ranks(plan.network(), ends.data(), ends.size(), 1);
  double conserved = 0;
  for (size_t k = 0; k < ends.size(); k += 2) {
    const Index from = ends[k].at(0).column;
    const Index to = ends[k + 1].at(0).column;
    const auto row = second.columns.begin() + second.offsets[from];
    conserved += from != to && std::binary_search(row, row + second.row_length(from), to) ? 1 : 0;
  }
  return conserved / kSampledEdges * static_cast<double>(problem.graph1.edges());
}

}  // namespace fastalign
