#pragma once

#include "kernels/solvers/positions/positions.hpp"

namespace fastalign {

/// E is scaled up by this, so that f32 holds rows twice as far from the sources.
inline constexpr double kSourceScale = 0x1p96;

/// A RestartWalk with fewer unknowns to iterate on, and exactly the same solution. Twins share one
/// unknown, and Gaussian elimination removes every unknown that is cheaper to eliminate than to
/// keep. In a real network, those are the trees and small cliques that hang off its core.
struct ReducedWalk {
  /// Row v gives unknown v as a positive sum of other unknowns and of the inputs. There is one
  /// input for each source, and their columns follow the unknowns. The first `core` rows refer to
  /// no unknown outside the core, and each later row refers only to earlier unknowns.
  SparseMatrix equations;
  Index core = 0;
  std::vector<Index> unknown_of;  ///< the unknown of each node
};

ReducedWalk reduce(const RestartWalk& system);

}  // namespace fastalign
