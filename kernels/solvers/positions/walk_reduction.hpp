#pragma once

#include "kernels/solvers/positions/positions.hpp"

namespace fastalign {

/// The random walk's restart term is multiplied by this. Values shrink with each hop from an
/// anchor, and starting this high lets them travel about twice as far before they underflow in f32.
inline constexpr double kSourceScale = 0x1p96;

/// The random walk's linear system with fewer unknowns to iterate on, and exactly the same
/// solution. Indistinguishable nodes share one unknown, and Gaussian elimination removes every
/// unknown that is cheaper to eliminate than to keep. In a real network, that removes the trees and
/// small cliques that hang off the rest of the graph.
struct ReducedWalk {
  /// Row v gives unknown v as a positive combination of other unknowns and of the anchors' restart
  /// terms, whose columns come last. The first `core` unknowns depend on no later unknown, and are
  /// solved iteratively. Each of the others follows by substitution from earlier unknowns.
  SparseMatrix equations;
  Index core = 0;
  std::vector<Index> unknown_of;  ///< the index of each node's unknown
};

ReducedWalk reduce(const RestartWalk& system);

}  // namespace fastalign
