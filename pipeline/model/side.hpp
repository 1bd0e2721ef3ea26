#pragma once

#include "kernels/runtime/configuration.hpp"
#include "pipeline/model/model_input.hpp"

#include <array>
#include <vector>

namespace fastalign {

/// One graph as the aligner sees it: renumbered for locality, with each class of twins (nodes that
/// the model cannot tell apart) side by side. Twins then add up their neighbours in the same order,
/// and so tie to the last bit. A row is a node or, after merge_twins(), a class.
struct Side {
  std::vector<Index> position_of;  ///< the row of each of the caller's nodes
  SparseMatrix walk;               ///< the row-normalised adjacency matrix P
  SparseMatrix attributes;         ///< the attributes X, whose rows have unit length or are empty
  std::vector<Index> anchors;      ///< the row of each anchor, in the order given
  /// Each row's class of indistinguishable nodes, in ascending order. It is empty after merging.
  std::vector<Index> classes;
  /// The number of nodes merged into each row, or empty if none were merged.
  std::vector<double> sizes{};
  /// The number of edges that each entry of `walk` sums, or empty if no nodes were merged.
  std::vector<double> edge_counts{};
  /// The prior similarity scores divided by the largest, from graph 1's rows to graph 2's. Only the
  /// Side of graph 1 has them.
  SparseMatrix prior{};
  Network* network = nullptr;  ///< the MPI ranks over which the rows are distributed

  Index nodes() const { return static_cast<Index>(position_of.size()); }
};

/// Merges each class of indistinguishable nodes into one row, whose entries are those of any one
/// member, summed over the columns of each class.
Side merge_twins(const Side& side);

/// Returns the transpose of the row-normalised adjacency matrix. Where nodes are merged, a row
/// still holds one member's entries, summed over the columns of each class.
SparseMatrix reverse_walk(const Side& side);

/// Renumbers both graphs, and merges their indistinguishable nodes if the configuration asks for
/// it.
std::array<Side, 2> make_sides(const ModelInput& input, const Configuration& configuration);

}  // namespace fastalign
