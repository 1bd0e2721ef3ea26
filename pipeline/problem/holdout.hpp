#pragma once

// A problem with no ground truth can be scored on anchors that are hidden from the alignment.

#include "pipeline/problem/problem.hpp"

#include <cstdint>
#include <vector>

namespace fastalign {

/// Throws an InputError unless the share is above 0 and at most 1.
void validate_holdout(double share);

/// Hides a random fraction `share` of the anchors (rounded down, but at least one) by moving them
/// to the true pairs, which are used only for scoring. Returns the hidden pairs. Throws an
/// InputError, and changes nothing, if there is no anchor or neither anchors nor attributes would
/// be left.
std::vector<NodePair> hold_out(Problem& problem, double share, std::uint64_t seed);

struct ConfidenceInterval {
  double low = 0;
  double high = 1;
};

/// Returns Wilson's 95% interval for a share, such as Hits@1, that was measured on `pairs` pairs.
ConfidenceInterval confidence_interval(double share, size_t pairs);

}  // namespace fastalign
