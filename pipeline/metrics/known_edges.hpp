#pragma once

#include "pipeline/problem/problem.hpp"

namespace fastalign {

/// Estimates how many edges the true matching would conserve, from the edges between known pairs.
/// Returns infinity unless the pairs conserve far more than chance would.
double edges_by_pairs(const Problem& problem, const std::vector<NodePair>& pairs);

}  // namespace fastalign
