#pragma once

// The blocked SpMMs traverse a dense matrix X in two ways. The product A X takes it in blocks of
// columns, called panels. The product X Bᵀ takes it in blocks of rows, called strips. Each strip is
// stored transposed, so that both products use the same inner loop.

#include "kernels/data/workspace.hpp"
#include "kernels/devices/cpu/tiles.hpp"
#include "kernels/runtime/work_queue.hpp"

#include <algorithm>

namespace fastalign::cpu {

/// The product X Bᵀ is finished in chunks of this many columns. That is enough to stream each row
/// from memory efficiently, and few enough to stay in cache.
inline constexpr Index kChunk = 1024;
/// The product X Bᵀ is computed in blocks of at most this many entries, so a block with many rows
/// has fewer than kChunk columns.
inline constexpr Index kChunkEntries = 64 * kChunk;

/// Gives each worker memory for one panel (a block of an operand's columns), and for the tiles of
/// the product that it computes from that panel.
template <class Real>
class WorkerScratch {
 public:
  WorkerScratch(Workspace& workspace, std::size_t panel_bytes)
      : bytes_(footprint(panel_bytes)),
        block_(workspace.block("worker_scratch", bytes_ * thread_count())) {}

  static std::size_t footprint(std::size_t panel_bytes) {
    return kTileBytes + round_up(panel_bytes, 2 * kCacheLine);
  }

  Real* tile(int worker) const { return reinterpret_cast<Real*>(block_.get() + worker * bytes_); }
  std::byte* panel(int worker) const { return block_.get() + worker * bytes_ + kTileBytes; }

 private:
  // This is enough scratch for any tuning parameters. It holds one block of the result, and, for up
  // to 256 rows, two staging blocks of kLanes columns and kLanes columns of padding.
  static constexpr std::size_t kTileBytes = sizeof(Real) * (kChunkEntries + 256 * 3 * kLanes);

  std::size_t bytes_;
  Block block_;
};

/// Divides `cols` columns among the workers in blocks, called panels. With only a few panels for
/// each worker, whole panels would balance the load badly, so a worker's share may then end on any
/// cache line.
class PanelShares {
 public:
  PanelShares(Index cols, int block_width)
      : cols_(round_up(cols, kLanes)),
        grain_(cols_ >= kEnoughPanels * block_width * thread_count()
                   ? block_width
                   : std::min(block_width, kLanes)),
        width_(std::min(block_width,
                        round_up((cols_ + thread_count() - 1) / thread_count(), grain_))) {}

  /// Returns the width of the widest block of columns that any worker takes.
  int width() const { return width_; }

  /// Calls body(first column, width) for each block of columns that the worker takes from the
  /// shared queue. Every worker must call this function once.
  template <class Body>
  void for_each(int worker, const Body& body) {
    while (const auto panel = queue_.take(worker)) body(panel->begin, panel->end - panel->begin);
  }

 private:
  static constexpr Offset kEnoughPanels = 8;

  Index cols_;
  int grain_;
  int width_;
  WorkQueue queue_{cols_, grain_, width_};
};

/// Calls body(row) for every `step`-th row, starting at the worker's own share and wrapping around.
/// Each row is on the NUMA node of the worker that owns it, so workers that all began at row 0
/// would overload one node.
template <class Body>
void from_own_rows(int worker, Index rows, Index step, const Body& body) {
  const Index first = share_of(rows, worker, step).begin;
  for (Index row = first; row < rows; row += step) body(row);
  for (Index row = 0; row < first; row += step) body(row);
}

/// Copies each block of x's columns into a worker's contiguous buffer, and calls body(worker,
/// panel, first column, tile) on the copy. `tile` is that worker's scratch memory.
template <class Real, class Body>
void for_each_panel(const char* label, const DenseMatrix& x, int block_width, Workspace& workspace,
                    const Body& body) {
  const Tiles<Real>& tiles = Tiles<Real>::best();
  PanelShares panels(x.cols(), block_width);
  const WorkerScratch<Real> scratch(workspace, bytes_of(x.element()) * x.rows() * panels.width());
  on_each_worker(label, [&](int worker) {
    const Index own_row = share_of(x.rows(), worker).begin;
    panels.for_each(worker, [&](Index column, Index width) {
      body(worker, tiles.pack_panel(x, column, width, own_row, scratch.panel(worker)), column,
           scratch.tile(worker));
    });
    tiles.fence();
  });
}

inline void prefetch(const std::byte* begin, std::size_t bytes) {
  for (std::size_t at = 0; at < bytes; at += kCacheLine) __builtin_prefetch(begin + at, 0, 2);
}

/// Receives the result of a product X Bᵀ, one piece of a row at a time, while it is in cache.
template <class Real>
class RowSink {
 public:
  virtual void take(int worker, Index row, Range columns, Real* values) const = 0;

 protected:
  ~RowSink() = default;
};

/// Computes up to `height` rows of a product X Bᵀ, and passes them to the sink. gather(columns,
/// block) must write kLanes columns of the result to `block`, transposed. `block` has room for
/// twice that much.
template <class Real, class GatherBlock>
void sweep_strip(int worker, Range rows, int height, Index cols, Real* tile,
                 const GatherBlock& gather, const RowSink<Real>& sink) {
  const Tiles<Real>& tiles = Tiles<Real>::best();
  Real* const block = tile;
  Real* const chunk = tile + Offset{2} * kLanes * height;
  const Index padded = round_up(cols, kLanes);
  const Index length = std::min(kChunk, kChunkEntries / height / kLanes * kLanes);
  const Index stride = length + kLanes;
  for (Index begin = 0; begin < padded; begin += length) {
    const Range columns{begin, std::min(begin + length, padded)};
    for (Index j = begin; j < columns.end; j += kLanes) {
      gather(Range{j, j + kLanes}, block);
      tiles.transpose({block, height}, kLanes, height, {chunk + (j - begin), stride},
                      Stores::cached);
    }
    for (Index i = rows.begin; i < rows.end; ++i) {
      sink.take(worker, i, columns, chunk + Offset{i - rows.begin} * stride);
    }
  }
  tiles.fence();
}

}  // namespace fastalign::cpu
