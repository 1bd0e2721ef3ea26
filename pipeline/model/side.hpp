#pragma once

#include "kernels/runtime/configuration.hpp"
#include "pipeline/model/model_input.hpp"

#include <array>
#include <vector>

namespace fastalign {

/// One graph as the aligner sees it: renumbered for locality, with its twins side by side. Twins
/// then add up their neighbours in the same order, and so tie to the last bit. A row is a node or,
/// after merge_twins(), a class of them.
struct Side {
  std::vector<Index> position_of;  ///< the row of each of the caller's nodes
  SparseMatrix walk;               ///< P, whose pattern is that of the adjacency matrix
  SparseMatrix attributes;         ///< X, with rows of unit length or none
  std::vector<Index> anchors;      ///< in the order given
  std::vector<Index> classes;      ///< of twins, as RestartWalk wants them
  // These are empty unless twins are merged.
  std::vector<double> sizes{};        ///< the nodes in each row
  std::vector<double> edge_counts{};  ///< for each entry of P, the edges that it sums
  /// Graph 1's has B ÷ max B, from its rows to those of graph 2, where there are prior scores.
  SparseMatrix prior{};
  Network* network = nullptr;  ///< of the ranks that share its rows

  Index nodes() const { return static_cast<Index>(position_of.size()); }
};

/// One row for each class. Its entries are those of any one member, summed over each class.
Side merge_twins(const Side& side);

/// Pᵀ, merged like P.
SparseMatrix reverse_walk(const Side& side);

/// Both graphs, merged if the configuration asks for classes.
std::array<Side, 2> make_sides(const ModelInput& input, const Configuration& configuration);

}  // namespace fastalign
