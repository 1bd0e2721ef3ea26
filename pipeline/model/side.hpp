#pragma once

#include <fastalign/pipeline/problem/problem.hpp>

#include <vector>

namespace fastalign {

/// One graph as the aligner sees it: renumbered for locality, with its twins side by side. Twins
/// then add up their neighbours in the same order, and so tie to the last bit.
struct Side {
  std::vector<Index> position_of;  ///< where each of the caller's nodes went
  SparseMatrix walk;               ///< P, whose pattern is that of the adjacency matrix
  SparseMatrix attributes;         ///< X, with rows of unit length or none
  std::vector<Index> anchors;      ///< in the order given
  std::vector<Index> classes;      ///< of twins, as RestartWalk wants them
};

/// X, with rows of unit length or none.
SparseMatrix unit_attributes(const Graph& graph);

Side make_side(const Graph& graph, const std::vector<Index>& anchors);

}  // namespace fastalign
