#pragma once

// The two ways in which the blocked products cross a dense matrix. A left product, A X, takes it in
// panels of columns. A right product, X Bᵀ, takes it in strips of rows, each stored transposed, so
// that it is the same gather.

#include <fastalign/kernels/cpu/tiles.hpp>
#include <fastalign/kernels/runtime/workspace.hpp>

#include <algorithm>

namespace fastalign::cpu {

/// Columns that a right product finishes at a time: long enough runs of each row for memory, and
/// few enough to stay in cache.
inline constexpr Index kChunk = 1024;
/// The chunks of a strip have no more entries than this, so a tall strip has shorter ones.
inline constexpr Index kChunkEntries = 64 * kChunk;

/// For each worker, a panel and room for the tiles that pass through it.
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
  // The most that any Tuning needs: a chunk of a strip of 256 rows, and two blocks of it.
  static constexpr std::size_t kTileBytes = sizeof(Real) * (kChunkEntries + 256 * 3 * kLanes);

  std::size_t bytes_;
  Block block_;
};

/// Packs each panel of x once, and calls body(panel, first column, tile) on the worker that has it.
template <class Real, class Body>
void for_each_panel(const char* label, const DenseMatrix& x, int block_width, Workspace& workspace,
                    const Body& body) {
  const Tiles<Real>& tiles = Tiles<Real>::best();
  const WorkerScratch<Real> scratch(workspace, bytes_of(x.element()) * x.rows() * block_width);
  on_each_worker(label, [&](int worker) {
    const Range share = share_of(round_up(x.cols(), kLanes), worker, block_width);
    for (Index column = share.begin; column < share.end; column += block_width) {
      const Index width = std::min(block_width, share.end - column);
      body(tiles.pack_panel(x, column, width, scratch.panel(worker)), column, scratch.tile(worker));
    }
    tiles.fence();
  });
}

inline void prefetch(const std::byte* begin, std::size_t bytes) {
  for (std::size_t at = 0; at < bytes; at += kCacheLine) __builtin_prefetch(begin + at, 0, 2);
}

/// What a right product hands its rows to, a chunk at a time.
template <class Real>
class RowSink {
 public:
  virtual void take(int worker, Index row, Range columns, Real* values) const = 0;

 protected:
  ~RowSink() = default;
};

/// Finishes the right product of `rows`, a strip of at most `height`. gather(columns, block) must
/// leave kLanes columns of the result in `block`, transposed; it has room for twice as much.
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
