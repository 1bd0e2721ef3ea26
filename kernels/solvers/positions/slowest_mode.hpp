#pragma once

#include "kernels/solvers/positions/positions.hpp"

namespace fastalign {

/// Gives the iteration in `map` an initial guess that has no error along its slowest-decaying
/// eigenvector. In a well-connected graph that is the walk's stationary mode, and all others decay
/// much faster. Returns false, and leaves the map unchanged, if no mode stands out.
bool start_without_slowest_mode(PanelMap& map);

}  // namespace fastalign
