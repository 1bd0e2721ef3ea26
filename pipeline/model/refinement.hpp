#pragma once

// Refinement aligns again, with the surest pairs of the last plan as further anchors.

#include "pipeline/matches/plan.hpp"
#include "pipeline/problem/problem.hpp"

#include <vector>

namespace fastalign {

/// The pairs of unanchored nodes that are each other's one best match with a score above 0.9: the
/// surest first, and at most a quarter of the smaller graph.
std::vector<NodePair> surest_pairs(const Plan& plan, const std::vector<NodePair>& anchors);

}  // namespace fastalign
