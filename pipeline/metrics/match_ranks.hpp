#pragma once

// These functions read the positions of the true matches, and the row and column sums, from a
// sparse plan.

#include "kernels/operations/plan_scans.hpp"
#include "pipeline/metrics/metrics.hpp"

#include <vector>

namespace fastalign {

/// How each true pair's entry ranks within its row (`forward`) and its column (`reverse`). A pair
/// counts among its own ties, so a tie count of zero means that the sparse plan does not store it.
struct Placings {
  std::vector<Placing> forward;
  std::vector<Placing> reverse;
};

/// Ranks each pair within its row and its column. Like marginal_error_of(), it takes time linear in
/// the number of stored entries, and throws std::runtime_error for a NaN.
Placings placings_in(const SparsePlan& plan, const std::vector<NodePair>& pairs);
MarginalError marginal_error_of(const SparsePlan& plan);

bool is_candidate(const SparsePlan& plan, NodePair pair);

}  // namespace fastalign
