#pragma once

#include "kernels/runtime/configuration.hpp"
#include "pipeline/model/model_input.hpp"

#include <array>
#include <vector>

namespace fastalign {

/// One graph, renumbered for locality. Nodes that the model cannot tell apart ("twins") get
/// consecutive numbers, so that they sum their neighbours in the same order and get bitwise equal
/// results. A row stands for one node or, after merge_twins(), for one group of twins.
struct Side {
  std::vector<Index> position_of;  ///< the row of each of the caller's nodes
  SparseMatrix walk;               ///< the row-normalised adjacency matrix, the paper's Ā
  SparseMatrix attributes;         ///< the attributes X, whose rows have unit length or are empty
  std::vector<Index> anchors;      ///< the row of each anchor, in the order given
  /// Each row's class of indistinguishable nodes, in ascending order. It is empty after merging.
  std::vector<Index> classes;
  /// The number of nodes merged into each row, or empty if none were merged.
  std::vector<double> sizes{};
  /// If indistinguishable nodes were merged, the number of original edges behind each entry of the
  /// adjacency matrix `walk`. Otherwise it is empty.
  std::vector<double> edge_counts{};
  /// The user's prior similarity scores for pairs of nodes, divided by the largest. Rows belong to
  /// graph 1 and columns to graph 2. It is empty in the object that describes graph 2.
  SparseMatrix prior{};
  Network* network = nullptr;  ///< the MPI ranks over which the rows are distributed

  Index nodes() const { return static_cast<Index>(position_of.size()); }
};

/// Merges each group of indistinguishable nodes into one node. In the adjacency matrix, the group
/// gets the row of any one member, and the sum of all its members' columns.
Side merge_twins(const Side& side);

/// Returns the transpose of the row-normalised adjacency matrix. If indistinguishable nodes were
/// merged, the result equals transposing first and merging afterwards.
SparseMatrix reverse_walk(const Side& side);

/// Renumbers both graphs, and merges their indistinguishable nodes if the configuration asks for
/// it.
std::array<Side, 2> make_sides(const ModelInput& input, const Configuration& configuration);

}  // namespace fastalign
