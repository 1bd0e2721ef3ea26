#pragma once

// These functions set up two iterative solvers for a RestartWalk, and find how many steps each
// needs.
//
// A row shrinks with every hop from the sources, so no fixed count suits all graphs. Each count
// comes from running the same iteration on a few random linear combinations of the columns, until
// every row is accurate.

#include "kernels/solvers/positions/walk_reduction.hpp"

namespace fastalign {

/// Sets up successive over-relaxation on the core of the reduced system. It needs far fewer sweeps
/// than Chebyshev iteration, and one panel instead of two. Twins must be merged first, because they
/// must tie exactly and a sweep would treat them differently.
PanelMap relaxation_for(const RestartWalk& system, Element real);

/// Returns the weights ω of x ← ω ((1 − restart) P x + restart E) + (1 − ω) x', where x' is the
/// previous iterate, starting from x = restart E and x' = 0. This iteration needs only matrix
/// products, so it suits the library baselines.
std::vector<double> chebyshev_weights(const RestartWalk& system, Element real);

}  // namespace fastalign
