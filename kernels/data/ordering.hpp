#pragma once

#include "kernels/data/sparse_matrix.hpp"

#include <cstdint>
#include <vector>

namespace fastalign {

/// Orders a graph's nodes so that consecutive rows share neighbours, which a gather then finds in
/// cache. New node i is old node order[i].
std::vector<Index> locality_order(const SparseMatrix& adjacency);

/// Returns the graph renumbered by locality_order().
SparseMatrix in_aligner_order(const SparseMatrix& adjacency);

/// Numbers the classes of twins by colour refinement. Two nodes get the same number only if they
/// start with the same colour and have the same weights to the nodes of each class, so no walk can
/// tell them apart. The numbers are below the count of nodes. The pattern must be symmetric, and
/// each entry must determine its mirror image.
std::vector<Index> twin_classes(const SparseMatrix& adjacency, std::vector<std::uint64_t> colours);

/// Gives each row a colour below the count of rows. Two colours are equal exactly when their rows
/// are.
std::vector<std::uint64_t> row_colours(const SparseMatrix& x);

/// Hashes a value into a colour. Different arguments are very unlikely to give the same result.
std::uint64_t mix_colour(std::uint64_t colour, double value);

/// Hashes the columns and values of one row of `x` into a colour.
inline std::uint64_t mix_row(std::uint64_t colour, const SparseMatrix& x, Index row) {
  for (Offset k = x.offsets[row]; k < x.offsets[row + 1]; ++k) {
    colour = mix_colour(mix_colour(colour, x.columns[k]), x.values[k]);
  }
  return colour;
}

/// Returns the matrix whose row i is row order[i] of `x`.
SparseMatrix rows_in_order(const SparseMatrix& x, const std::vector<Index>& order);

}  // namespace fastalign
