#pragma once

#include "kernels/solvers/positions/positions.hpp"

namespace fastalign {

/// The walk's restart term is scaled up by this, so that f32 reaches nodes twice as far from the
/// anchors before it underflows.
inline constexpr double kSourceScale = 0x1p96;

/// The random walk's linear system with fewer unknowns to iterate on, and exactly the same
/// solution. Nodes that the model cannot tell apart share one unknown, and Gaussian elimination
/// removes every unknown that is cheaper to eliminate than to keep. In a real network, those are
/// the trees and small cliques that hang off the rest, which is called the core.
struct ReducedWalk {
  /// Row v gives unknown v as a positive combination of other unknowns and of the inputs. There is
  /// one input for each anchor, and their columns follow the unknowns. The first `core` rows refer
  /// only to the first `core` unknowns, and each later row refers only to earlier unknowns.
  SparseMatrix equations;
  Index core = 0;
  std::vector<Index> unknown_of;  ///< the index of each node's unknown
};

ReducedWalk reduce(const RestartWalk& system);

}  // namespace fastalign
