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
  Scores expected;  ///< the mean over random orders of the ties, which is the figure to quote
  Scores best;
  Scores worst;
};

struct Metrics {
  TieScores forward;  ///< the scores when each node of graph 1 ranks all nodes of graph 2
  TieScores reverse;
};

/// Computes Hits@1, Hits@10 and MRR on the true `pairs`. Throws std::runtime_error if the plan
/// holds a NaN, and an InputError if there are no pairs. Only a sparse plan's stored entries are
/// ranked, and a pair that is not among them is a miss.
Metrics evaluate(const Plan& plan, const std::vector<NodePair>& pairs);

/// Returns the share of the pairs that a sparse plan stores, which is an upper bound on Hits@k and
/// MRR. It is 1 for an exact plan. Throws an InputError if there are no pairs.
double candidate_recall(const Plan& plan, const std::vector<NodePair>& pairs);

/// L1 distances of the plan's row sums from 1/n1 and of its column sums from 1/n2.
struct MarginalError {
  double rows = 0;
  double columns = 0;
};

/// Measures how far the plan is from its marginals. Throws std::runtime_error if an entry is not
/// finite.
MarginalError marginal_error(const Plan& plan);

}  // namespace fastalign
#pragma GCC visibility pop
