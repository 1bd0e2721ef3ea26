#pragma once

// These functions set up two iterative solvers for the random walk with restart, and find how many
// steps each needs.
//
// A node's row of the solution shrinks with every hop from the anchors, so no fixed count suits all
// graphs. Each count comes from running the same iteration on a few random linear combinations of
// the columns, until every row is accurate.

#include "kernels/solvers/positions/walk_reduction.hpp"

namespace fastalign {

/// Sets up successive over-relaxation for the random walk with restart. It needs far fewer sweeps
/// than Chebyshev iteration, and one iterate in memory instead of two. `system` must group its
/// indistinguishable nodes, because their results must be exactly equal, and a sweep that updated
/// them one after another would make them differ.
PanelMap relaxation_for(const RestartWalk& system, Element real);

/// Returns the weight ω of each Chebyshev step x ← ω ((1 − restart) P x + restart E) + (1 − ω) x'.
/// P is the walk's matrix, E marks the anchors, and x' is the previous iterate. It starts from
/// x = restart E and x' = 0. It needs only matrix products, so it suits the library baselines.
std::vector<double> chebyshev_weights(const RestartWalk& system, Element real);

}  // namespace fastalign
