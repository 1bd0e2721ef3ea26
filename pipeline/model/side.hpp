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
  SparseMatrix walk;               ///< the row-normalised adjacency matrix P
  SparseMatrix attributes;         ///< the attributes X, whose rows have unit length or are empty
  std::vector<Index> anchors;      ///< the row of each anchor, in the order given
  std::vector<Index> classes;  ///< each row's class of twins, in the form that RestartWalk takes
  // These are empty unless twins are merged.
  std::vector<double> sizes{};        ///< the number of nodes in each row's class
  std::vector<double> edge_counts{};  ///< for each entry of P, the edges that it sums
  /// The prior scores B ÷ max B, from graph 1's rows to graph 2's. Only graph 1's side has them.
  SparseMatrix prior{};
  Network* network = nullptr;  ///< the MPI ranks over which the rows are distributed

  Index nodes() const { return static_cast<Index>(position_of.size()); }
};

/// Merges each class of twins into one row, whose entries are those of any one member, summed over
/// the columns of each class.
Side merge_twins(const Side& side);

/// Returns Pᵀ, with twins merged in the same way as in P.
SparseMatrix reverse_walk(const Side& side);

/// Renumbers both graphs, and merges their twins if the configuration asks for classes.
std::array<Side, 2> make_sides(const ModelInput& input, const Configuration& configuration);

}  // namespace fastalign
