#pragma once

// What the metrics read from a plan of either kind.

#include "kernels/operations/plan_scans.hpp"
#include "pipeline/metrics/metrics.hpp"

#include <vector>

namespace fastalign {

/// The place of each pair in its row and in its column. The pair itself counts among the ties, so
/// none mean that it is not a candidate.
struct Placings {
  std::vector<Placing> forward;
  std::vector<Placing> reverse;
};

/// Each takes time linear in the candidates, and throws std::runtime_error for a NaN.
Placings placings_in(const SparsePlan& plan, const std::vector<NodePair>& pairs);
MarginalError marginal_error_of(const SparsePlan& plan);

bool is_candidate(const SparsePlan& plan, NodePair pair);

}  // namespace fastalign
