#pragma once

// What the metrics read from a plan of either kind.

#include "pipeline/metrics/metrics.hpp"

#include <vector>

namespace fastalign {

/// How many candidates score above the true match, and how many the same, itself included. So no
/// ties mean that the match is not among them.
struct Placing {
  Index above = 0;
  Index tied = 0;

  void count(double candidate, double match) {
    above += candidate > match ? 1 : 0;
    tied += candidate == match ? 1 : 0;
  }
};

/// Of each pair, in its row and in its column.
struct Placings {
  std::vector<Placing> forward;
  std::vector<Placing> reverse;
};

/// Each takes time linear in the candidates, and throws std::runtime_error for a NaN.
Placings placings_in(const SparsePlan& plan, const std::vector<NodePair>& pairs);
MarginalError marginal_error_of(const SparsePlan& plan);

bool is_candidate(const SparsePlan& plan, NodePair pair);

}  // namespace fastalign
