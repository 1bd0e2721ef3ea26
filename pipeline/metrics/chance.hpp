#pragma once

#include "pipeline/matches/plan.hpp"
#include "pipeline/problem/problem.hpp"

namespace fastalign {

/// About the most edges that the model conserves between unrelated graphs with these degrees. That
/// is far more than a random matching does, since it searches for them.
double edges_by_chance(const Problem& problem);

/// The edges that the true matching would conserve, estimated from those between known pairs. It is
/// infinite unless the pairs conserve far more than chance would.
double edges_by_pairs(const Problem& problem, const std::vector<NodePair>& pairs);

/// The edges that each node's best match would conserve, estimated from a few hundred. Graph 1 has
/// some. Every rank calls it.
double sampled_conserved_edges(const Problem& problem, const Plan& plan);

}  // namespace fastalign
