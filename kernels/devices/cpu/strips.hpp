#pragma once

#include "kernels/devices/cpu/panel_exchange.hpp"
#include "kernels/devices/cpu/sweeps.hpp"
#include "kernels/runtime/ranks.hpp"

#include <utility>

namespace fastalign::cpu {

/// Returns true if the cost update stores its two intermediate SpMM results, for the edge and
/// neighbourhood terms, in 16 bits each, so that one 32-bit word holds an entry of both.
inline bool packs_pairs(const Configuration& configuration) {
  return configuration.precision == Precision::mixed ||
         configuration.compression == Compression::on;
}

/// Holds the left product A X of A X Bᵀ, in the layout that the multiplication by Bᵀ (the right
/// product) reads. Each block of `height` rows, a strip, is stored transposed, with one contiguous
/// record for each column, so no separate transpose is needed. A rank holds the strips of its own
/// rows, and numbers them from zero.
///
/// Each strip occupies a slot of memory, and each worker has one spare slot. A strip cannot be
/// overwritten while it is being read, so its result goes to the slot of the worker's previous
/// strip, or at first to the spare one.
class Strips {
 public:
  Strips(Workspace& workspace, Index rows, Index cols, const Configuration& configuration)
      : network_(configuration.network),
        all_rows_(rows),
        rows_(rank_share(network_, rows).end - rank_share(network_, rows).begin),
        cols_(cols),
        block_width_(configuration.tuning.block_width),
        height_(configuration.tuning.strip_height),
        preload_(configuration.tuning.preload != 0),
        row_bytes_(DenseMatrix::stride_for(cols) * entry_bytes(configuration)),
        block_(workspace.block("strips", footprint(rows_, cols, configuration, thread_count()))) {
    for (int worker = 0; worker < thread_count(); ++worker) {
      const Range share = share_of(rows_, worker, height_);
      const Offset first = round_up(Offset{share.begin}, height_) + Offset{worker} * height_;
      spares_.push_back(block_.get() + first * row_bytes_);
      for (Index row = share.begin; row < share.end; row += height_) {
        results_.push_back(block_.get() + (row + Offset{worker} * height_) * row_bytes_);
        slots_.push_back(results_.back() + height_ * row_bytes_);
      }
    }
  }

  static std::size_t footprint(Index rows, Index cols, const Configuration& configuration,
                               int threads) {
    const int height = configuration.tuning.strip_height;
    return (round_up(Offset{rows}, height) + Offset{threads} * height) *
           DenseMatrix::stride_for(cols) * entry_bytes(configuration);
  }

  /// Returns where a row of the final product A X Bᵀ may be written, once sweep() has begun on the
  /// block of rows that contains it. The address may change with each call of sweep().
  std::byte* result_row(Index row) const {
    return results_[row / height_] + row % height_ * row_bytes_;
  }

  /// Computes the SpMM A x, and stores it as transposed blocks of rows. gather(panel, rows, tile)
  /// must multiply those rows of A by `panel`, a block of x's columns, and write `lanes` rows of
  /// the panel's width to `tile`. It may use as much memory again as scratch.
  template <class Real, class GatherRows>
  void multiply(const char* label, const DenseMatrix& x, int lanes, Workspace& workspace,
                const GatherRows& gather) const {
    const Tiles<Real>& tiles = Tiles<Real>::best();
    const auto write = [&](Index strip, Range columns, const Real* tile) {
      const Index width = columns.end - columns.begin;
      Real* records = reinterpret_cast<Real*>(slots_[strip]) + Offset{columns.begin} * lanes;
      tiles.transpose({tile, width}, lanes, width, {records, lanes}, Stores::streaming);
    };
    if (rank_count(network_) > 1) {
      const LeftProduct product{network_,
                                all_rows_,
                                block_width_,
                                height_,
                                lanes * sizeof(Real),
                                [&](const Panel& panel, Range rows, std::byte* tile) {
                                  gather(panel, rows, reinterpret_cast<Real*>(tile));
                                },
                                [&](Index strip, Range columns, const std::byte* tile) {
                                  write(strip, columns, reinterpret_cast<const Real*>(tile));
                                }};
      return multiply_across_ranks(label, product, x, workspace);
    }
    for_each_panel<Real>(label, x, block_width_, workspace,
                         [&](int worker, const Panel& panel, Index column, Real* tile) {
                           from_own_rows(worker, rows_, height_, [&](Index row) {
                             gather(panel, Range{row, row + height_}, tile);
                             write(row / height_, {column, column + panel.width}, tile);
                           });
                         });
  }

  /// Multiplies the stored A X by Bᵀ, and passes the rows to the sink. gather(strip, columns,
  /// block) receives one transposed block of rows of A X, with entries of type `element`. It must
  /// write the given columns of those rows of the result to `block`, transposed.
  template <class Real, class GatherBlock>
  void sweep(const char* label, int lanes, Element element, Workspace& workspace,
             const GatherBlock& gather, const RowSink<Real>& sink) {
    const WorkerScratch<Real> scratch(workspace, 0);
    const std::size_t record_bytes = lanes * sizeof(Real);
    WorkQueue queue(rows_, height_, height_);
    on_each_worker(label, [&](int worker) {
      std::byte* free = spares_[worker];
      for (std::optional<Range> following = queue.take(worker); following;) {
        const Range rows = *std::exchange(following, queue.take(worker));
        std::byte* const records = slots_[rows.begin / height_];
        results_[rows.begin / height_] = std::exchange(free, records);
        const bool preloads = preload_ && following;
        const std::byte* const next = preloads ? slots_[following->begin / height_] : nullptr;
        const Panel strip{
            {records, element}, height_, static_cast<Offset>(record_bytes / bytes_of(element))};
        const auto gather_block = [&](Range columns, Real* block) {
          if (preloads) prefetch(next + columns.begin * record_bytes, kLanes * record_bytes);
          gather(strip, columns, block);
        };
        sweep_strip(worker, rows, height_, cols_, scratch.tile(worker), gather_block, sink);
      }
    });
  }

 private:
  /// Returns the bytes to reserve for each entry of the intermediate product A X. The fused cost
  /// update stores two such products. Earlier phases store one, but reserve as much, so that the
  /// shared buffer is allocated only once.
  static std::size_t entry_bytes(const Configuration& configuration) {
    const std::size_t real = bytes_of(real_element(configuration.precision));
    return configuration.fusion && !packs_pairs(configuration) ? 2 * real : real;
  }

  Network* network_;
  Index all_rows_;
  Index rows_;
  Index cols_;
  int block_width_;
  int height_;
  bool preload_;
  std::size_t row_bytes_;
  Block block_;
  std::vector<std::byte*> slots_;    ///< where each block of rows of A X is stored
  std::vector<std::byte*> results_;  ///< where each block of rows of A X Bᵀ is written
  std::vector<std::byte*> spares_;   ///< each worker's spare memory for one block of rows
};

}  // namespace fastalign::cpu
