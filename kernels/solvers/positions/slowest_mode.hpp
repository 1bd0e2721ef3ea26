#pragma once

#include "kernels/solvers/positions/positions.hpp"

namespace fastalign {

/// Gives the map the start from which its sweeps leave no error along their slowest mode. In a
/// well-connected graph that mode is the walk's stationary one, and all others decay much faster.
/// Returns false, and leaves the map alone, where no mode stands out.
bool start_without_slowest_mode(PanelMap& map);

}  // namespace fastalign
