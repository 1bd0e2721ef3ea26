#pragma once

#include "pipeline/matches/plan.hpp"
#include "pipeline/problem/problem.hpp"

#include <vector>

#pragma GCC visibility push(default)
namespace fastalign {

struct Scores {
  double hits_at_1 = 0;
  double hits_at_10 = 0;
  double mrr = 0;
};

/// The scores under three rules for ranking the nodes that tie with the true match.
struct TieScores {
  Scores expected;  ///< the mean over random orders: the figure to quote
  Scores best;
  Scores worst;
};

struct Metrics {
  TieScores forward;  ///< for each node of graph 1, ranking all nodes of graph 2
  TieScores reverse;
};

/// Throws std::runtime_error if the plan holds a NaN, and an InputError if there are no pairs. A
/// sparse plan's candidates alone are ranked, and a pair that is not among them is a miss.
Metrics evaluate(const Plan& plan, const std::vector<NodePair>& pairs);

/// Returns the share of the pairs that are among the plan's candidates, which bounds every score.
/// It is 1 for an exact plan. Throws an InputError if there are no pairs.
double candidate_recall(const Plan& plan, const std::vector<NodePair>& pairs);

/// L1 distances of the plan's row sums from 1/n1 and of its column sums from 1/n2.
struct MarginalError {
  double rows = 0;
  double columns = 0;
};

/// Throws std::runtime_error if an entry is not finite.
MarginalError marginal_error(const Plan& plan);

}  // namespace fastalign
#pragma GCC visibility pop
