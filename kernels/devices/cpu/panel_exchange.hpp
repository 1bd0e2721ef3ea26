#pragma once

#include "kernels/data/workspace.hpp"
#include "kernels/devices/cpu/gather.hpp"

#include <functional>

namespace fastalign::cpu {

/// A left product, as the two halves of Strips::multiply() that different ranks may do.
struct LeftProduct {
  Network* network = nullptr;
  Index rows = 0;  ///< of all ranks
  int block_width = 0;
  int strip_height = 0;
  std::size_t record_bytes = 0;  ///< of a tile, for each of its columns
  /// Leaves a strip's tile at `tile`, and may use as much room again after it.
  std::function<void(const Panel& panel, Range rows, std::byte* tile)> gather;
  /// Writes a tile into one of this rank's strips.
  std::function<void(Index strip, Range columns, const std::byte* tile)> write;
};

/// For an x whose rows are spread over the ranks. Each rank owns a range of panels. In each round
/// it gets one of them from all ranks, multiplies it, and sends each rank the tiles of its strips.
/// The next round's panel and the last one's tiles travel meanwhile.
void multiply_across_ranks(const char* label, const LeftProduct& product, const DenseMatrix& x,
                           Workspace& workspace);

/// The most that it allocates, which does not grow with the columns.
std::size_t panel_exchange_footprint(Index rows, int ranks, const Configuration& configuration);

}  // namespace fastalign::cpu
