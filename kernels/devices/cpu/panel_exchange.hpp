#pragma once

#include "kernels/data/workspace.hpp"
#include "kernels/devices/cpu/gather.hpp"

#include <functional>

namespace fastalign::cpu {

/// A left product, split into the two steps of Strips::multiply() so that different ranks can do
/// them.
struct LeftProduct {
  Network* network = nullptr;
  Index rows = 0;  ///< the total rows of all ranks
  int block_width = 0;
  int strip_height = 0;
  std::size_t record_bytes = 0;  ///< the bytes in each column of a tile
  /// Computes a strip's tile at `tile`. It may use as many bytes again after the tile as scratch.
  std::function<void(const Panel& panel, Range rows, std::byte* tile)> gather;
  /// Writes a tile into one of this rank's strips.
  std::function<void(Index strip, Range columns, const std::byte* tile)> write;
};

/// Computes the left product of an x whose rows are distributed over the ranks. Each rank owns a
/// range of panels. In each round it collects one of them from all ranks, multiplies it, and sends
/// each rank the tiles of that rank's strips. Meanwhile, the next round's panel and the previous
/// round's tiles are in flight.
void multiply_across_ranks(const char* label, const LeftProduct& product, const DenseMatrix& x,
                           Workspace& workspace);

/// Returns the most bytes that multiply_across_ranks() allocates, whatever the count of columns.
std::size_t panel_exchange_footprint(Index rows, int ranks, const Configuration& configuration);

}  // namespace fastalign::cpu
