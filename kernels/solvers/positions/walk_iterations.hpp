#pragma once

// Two iterations for a RestartWalk, and how long each must run.
//
// A row shrinks with every hop from the sources, so no count suits all graphs. Each count comes
// from running the same iteration on a few random mixes of the columns, until every row is
// accurate.

#include "kernels/solvers/positions/walk_reduction.hpp"

namespace fastalign {

/// Successive over-relaxation on the core of the reduced system. It needs far fewer sweeps than
/// Chebyshev iteration, and one panel in place of two. A sweep would treat twins differently, so it
/// depends on their being merged: they must tie exactly.
PanelMap relaxation_for(const RestartWalk& system, Element real);

/// The weights ω of x ← ω ((1 − restart) P x + restart E) + (1 − ω) x', from x = restart E and an
/// earlier x' of zero. It needs nothing but products, so it serves the libraries.
std::vector<double> chebyshev_weights(const RestartWalk& system, Element real);

}  // namespace fastalign
