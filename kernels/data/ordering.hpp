#pragma once

#include "kernels/data/sparse_matrix.hpp"

#include <cstdint>
#include <vector>

namespace fastalign {

/// An order of a graph's nodes in which consecutive rows share neighbours, so that a gather finds
/// them in cache. The new i is the old order[i].
std::vector<Index> locality_order(const SparseMatrix& adjacency);

/// The graph renumbered by locality_order().
SparseMatrix in_aligner_order(const SparseMatrix& adjacency);

/// Colour refinement: two nodes get the same number only if they start with the same colour and
/// have the same weights to the nodes of each class. No walk can tell such twins apart. The numbers
/// are below the count of nodes. The pattern is symmetric, and an entry determines its mirror
/// image.
std::vector<Index> twin_classes(const SparseMatrix& adjacency, std::vector<std::uint64_t> colours);

/// Colours below the count of rows, which are the same just where the rows are.
std::vector<std::uint64_t> row_colours(const SparseMatrix& x);

/// A colour that depends on both arguments, and that other arguments are most unlikely to give.
std::uint64_t mix_colour(std::uint64_t colour, double value);

/// The same for a row of a matrix.
inline std::uint64_t mix_row(std::uint64_t colour, const SparseMatrix& x, Index row) {
  for (Offset k = x.offsets[row]; k < x.offsets[row + 1]; ++k) {
    colour = mix_colour(mix_colour(colour, x.columns[k]), x.values[k]);
  }
  return colour;
}

/// The matrix of those rows.
SparseMatrix rows_in_order(const SparseMatrix& x, const std::vector<Index>& order);

}  // namespace fastalign
