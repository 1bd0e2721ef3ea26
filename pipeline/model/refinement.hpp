#pragma once

// Refinement aligns again, with the most confident pairs of the last plan as further anchors.

#include "pipeline/matches/plan.hpp"
#include "pipeline/problem/problem.hpp"

#include <vector>

namespace fastalign {

/// Returns the pairs of unanchored nodes that are each other's only best match with a score above
/// 0.9. The highest scores come first, and the pairs cover at most a quarter of the smaller graph.
std::vector<NodePair> surest_pairs(const Plan& plan, const std::vector<NodePair>& anchors);

}  // namespace fastalign
