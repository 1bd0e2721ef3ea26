#pragma once

#include "pipeline/problem/problem.hpp"

#include <cstdint>
#include <vector>

namespace fastalign {

/// A seeded draw of `ratio` of the true pairs, rounded down but at least one for a positive ratio.
/// It depends on the set of pairs and not on their order, and anchors no node twice.
std::vector<NodePair> draw_anchors(const std::vector<NodePair>& truth, double ratio,
                                   std::uint64_t seed);

}  // namespace fastalign
