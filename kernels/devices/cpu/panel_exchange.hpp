#pragma once

#include "kernels/data/workspace.hpp"
#include "kernels/devices/cpu/gather.hpp"

#include <functional>

namespace fastalign::cpu {

/// A sparse product A X, split into computing a tile of the result and storing it, so that
/// different MPI ranks can do the two steps. A tile is `strip_height` rows by up to `block_width`
/// columns.
struct LeftProduct {
  Network* network = nullptr;
  Index rows = 0;  ///< the count of rows of the product, over all MPI ranks
  int block_width = 0;
  int strip_height = 0;
  std::size_t record_bytes = 0;  ///< the bytes in each column of a tile
  /// Multiplies the given rows of the sparse matrix by `panel`, a block of dense columns, and
  /// writes the result to `tile`. It may use as much memory again, after the result, as scratch.
  std::function<void(const Panel& panel, Range rows, std::byte* tile)> gather;
  /// Stores a computed tile in this rank's part of the result, in the block of rows numbered
  /// `strip`.
  std::function<void(Index strip, Range columns, const std::byte* tile)> write;
};

/// Computes the sparse product A x, where the rows of x are distributed over the ranks. Each rank
/// owns a range of column blocks. In each round it collects one block from all ranks, multiplies
/// it, and sends each rank its rows of the result. Meanwhile, the next round's block and the
/// previous round's results are in flight.
void multiply_across_ranks(const char* label, const LeftProduct& product, const DenseMatrix& x,
                           Workspace& workspace);

/// Returns the most bytes that multiply_across_ranks() allocates, whatever the count of columns.
std::size_t panel_exchange_footprint(Index rows, int ranks, const Configuration& configuration);

}  // namespace fastalign::cpu
