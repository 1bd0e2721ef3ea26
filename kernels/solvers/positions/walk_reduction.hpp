#pragma once

#include "kernels/solvers/positions/positions.hpp"

namespace fastalign {

/// E is scaled up by this, so that f32 holds rows twice as far from the sources.
inline constexpr double kSourceScale = 0x1p96;

/// A RestartWalk with fewer unknowns to iterate on, and exactly the same solution. Twins share one
/// unknown, and Gaussian elimination takes out every unknown that costs less gone than kept: in a
/// real network, the trees and small cliques that hang off its core.
struct ReducedWalk {
  /// Row v gives unknown v as a positive sum of other unknowns and of the inputs, one for each
  /// source, which follow them. The first `core` rows hold no later unknown, and each later row
  /// holds earlier ones alone.
  SparseMatrix equations;
  Index core = 0;
  std::vector<Index> unknown_of;  ///< for each node
};

ReducedWalk reduce(const RestartWalk& system);

}  // namespace fastalign
