#pragma once

#include "kernels/data/sparse_matrix.hpp"

namespace fastalign::portable {

/// The GPU kernels work on square tiles with this many rows and columns.
inline constexpr Index kTile = 32;

/// On a GPU, each team's block of rows begins at a multiple of this. The block is written
/// transposed, and 8 f32 entries make 32 bytes, the smallest unit that a GPU writes whole.
inline constexpr Index kGpuRowGrain = 8;

/// Divides the rows into blocks, or bands, with about equal counts of non-zeros, to balance the
/// teams of a sparse product. Returns each band's first row, a multiple of `grain`, followed by the
/// count of rows.
std::vector<Index> equal_bands(const SparseMatrix& matrix, Index grain);

}  // namespace fastalign::portable
