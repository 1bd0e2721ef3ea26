#pragma once

#include "kernels/data/sparse_matrix.hpp"

namespace fastalign::portable {

/// A tile has this many rows and columns.
inline constexpr Index kTile = 32;

/// On a GPU, bands begin at multiples of this many rows. That is 32 bytes of f32, the smallest unit
/// that a GPU writes whole.
inline constexpr Index kGpuRowGrain = 8;

/// Cuts the rows into bands of about equal non-zeros, one for each team of a panel. Returns the row
/// at which each begins, a multiple of `grain`, and then the end.
std::vector<Index> equal_bands(const SparseMatrix& matrix, Index grain);

}  // namespace fastalign::portable
