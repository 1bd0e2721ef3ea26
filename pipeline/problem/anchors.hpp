#pragma once

#include "pipeline/problem/problem.hpp"

#include <cstdint>
#include <vector>

namespace fastalign {

/// Draws `ratio` of the true pairs, rounded down but at least one for a positive ratio. The draw
/// depends on the seed and the set of pairs but not on their order, and anchors no node twice.
std::vector<NodePair> draw_anchors(const std::vector<NodePair>& truth, double ratio,
                                   std::uint64_t seed);

/// Replaces the problem's anchors by a draw from its true pairs. Some input files list their
/// anchors apart from the true pairs, so the old anchors join the true pairs first.
void redraw_anchors(Problem& problem, double ratio, std::uint64_t seed);

}  // namespace fastalign
