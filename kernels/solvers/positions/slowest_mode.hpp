#pragma once

#include "kernels/solvers/positions/positions.hpp"

namespace fastalign {

/// Gives the map an initial guess that has no error along the slowest mode of its sweeps. In a
/// well-connected graph that mode is the walk's stationary one, and all others decay much faster.
/// Returns false, and leaves the map unchanged, if no mode stands out.
bool start_without_slowest_mode(PanelMap& map);

}  // namespace fastalign
