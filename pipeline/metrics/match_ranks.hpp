#pragma once

// These functions evaluate a sparse transport plan: they find where each true match ranks in its
// row and column, and how far the row and column sums are from the marginals.

#include "kernels/operations/plan_scans.hpp"
#include "pipeline/metrics/metrics.hpp"

#include <vector>

namespace fastalign {

/// How each true pair's entry of the plan ranks within its row (`forward`) and its column
/// (`reverse`). The count of tied entries includes the pair itself, so it is zero only if a sparse
/// plan stores no entry for the pair.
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
