#pragma once

#include "kernels/data/sparse_matrix.hpp"

#include <cstdint>
#include <vector>

namespace fastalign {

/// Orders a graph's nodes so that consecutive rows share neighbours, which a sparse product then
/// finds in cache. New node i is old node order[i].
std::vector<Index> locality_order(const SparseMatrix& adjacency);

/// Returns the graph renumbered by locality_order().
SparseMatrix in_aligner_order(const SparseMatrix& adjacency);

/// Groups the nodes that no random walk can tell apart (twins) into classes, by colour refinement,
/// and returns each node's class number, which is below the count of nodes. Two nodes share a class
/// only if they have the same initial label in `colours`, and the same edge weights to each class.
/// The sparsity pattern must be symmetric, and entry (i, j) must determine entry (j, i).
std::vector<Index> twin_classes(const SparseMatrix& adjacency, std::vector<std::uint64_t> colours);

/// Gives each row an integer label, or colour, below the count of rows. Two rows get the same
/// colour exactly when they are equal.
std::vector<std::uint64_t> row_colours(const SparseMatrix& x);

/// Combines the running hash `colour` with a value. Different arguments are very unlikely to give
/// the same result.
std::uint64_t mix_colour(std::uint64_t colour, double value);

/// Combines the running hash `colour` with the columns and values of one row of `x`.
inline std::uint64_t mix_row(std::uint64_t colour, const SparseMatrix& x, Index row) {
  for (Offset k = x.offsets[row]; k < x.offsets[row + 1]; ++k) {
    colour = mix_colour(mix_colour(colour, x.columns[k]), x.values[k]);
  }
  return colour;
}

/// Returns the matrix whose row i is row order[i] of `x`.
SparseMatrix rows_in_order(const SparseMatrix& x, const std::vector<Index>& order);

}  // namespace fastalign
