#pragma once

#include "pipeline/matches/plan.hpp"
#include "pipeline/problem/problem.hpp"

namespace fastalign {

/// Estimates the most edges that the aligner would conserve (map onto edges) between unrelated
/// graphs with the same degrees as the problem's. That is far more than a random matching
/// conserves, since the aligner searches for such edges.
double edges_by_chance(const Problem& problem);

/// Estimates how many edges are conserved if each node takes its best match, from a sample of a few
/// hundred edges. Graph 1 must have edges, and every rank must call it.
double sampled_conserved_edges(const Problem& problem, const Plan& plan);

}  // namespace fastalign
