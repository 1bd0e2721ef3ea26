#pragma once

// This file declares the ranks and sums that the metrics read from a dense or sparse plan.

#include "kernels/operations/plan_scans.hpp"
#include "pipeline/metrics/metrics.hpp"

#include <vector>

namespace fastalign {

/// The rank of each pair in its row and in its column. A pair counts among its own ties, so a tie
/// count of zero means that it is not a candidate.
struct Placings {
  std::vector<Placing> forward;
  std::vector<Placing> reverse;
};

/// These two take time linear in the number of candidates, and throw std::runtime_error for a NaN.
Placings placings_in(const SparsePlan& plan, const std::vector<NodePair>& pairs);
MarginalError marginal_error_of(const SparsePlan& plan);

bool is_candidate(const SparsePlan& plan, NodePair pair);

}  // namespace fastalign
