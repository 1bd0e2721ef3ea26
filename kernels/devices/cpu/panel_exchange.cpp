#include "kernels/devices/cpu/panel_exchange.hpp"

#include "kernels/devices/cpu/sweeps.hpp"
#include "kernels/runtime/ranks.hpp"

#include <array>
#include <cstring>
#include <utility>

namespace fastalign::cpu {
namespace {

/// MPI is polled each time this many blocks of rows have been multiplied, which takes about 0.1 ms.
constexpr Index kStripsPerPoll = 16;

Index length_of(Range range) { return range.end - range.begin; }

/// The buffer sizes, in bytes, for one round of the distributed SpMM. In a round, each MPI rank
/// collects one block of dense columns (`panel`) and computes its product (`tiles`).
struct Room {
  std::size_t panel = 0;
  std::size_t tiles = 0;

  Room(Index rows, int ranks, int block_width, int strip_height, std::size_t entry_bytes,
       std::size_t record_bytes) {
    const Offset most_rows = (Offset{rows} + ranks - 1) / ranks;
    const Offset most_strips = (most_rows + strip_height - 1) / strip_height;
    panel = round_up(entry_bytes * block_width * most_rows * ranks, kCacheLine);
    tiles = record_bytes * block_width * most_strips * ranks;
  }

  std::size_t both_rounds() const { return 4 * (panel + tiles); }
};

class Rounds {
 public:
  Rounds(const char* label, const LeftProduct& product, const DenseMatrix& x, Workspace& workspace)
      : label_(label), product_(product), x_(x), scratch_(workspace, 0) {
    const Room room(product.rows, ranks_, product.block_width, product.strip_height, entry_bytes_,
                    product.record_bytes);
    std::byte* next = workspace.block("panel_exchange", room.both_rounds()).get();
    for (Round& round : rounds_) {
      round.pieces_out = std::exchange(next, next + room.panel);
      round.panel = std::exchange(next, next + room.panel);
      round.tiles_out = std::exchange(next, next + room.tiles);
      round.tiles_in = std::exchange(next, next + room.tiles);
    }
    for (int rank = 0; rank < ranks_; ++rank) {
      const Range rows = rank_share(product_.network, product.rows, rank);
      for (Index row = rows.begin; row < rows.end; row += product.strip_height) {
        strip_rows_.push_back(row);
      }
      first_strip_.push_back(static_cast<Index>(strip_rows_.size()));
    }
  }

  void run() {
    const Index count = (panels_ + ranks_ - 1) / ranks_;
    send_pieces(0);
    for (Index round = 0; round < count; ++round) {
      if (round + 1 < count) send_pieces(round + 1);
      multiply(round);
      send_tiles(round);
      if (round > 0) write_tiles(round - 1);
    }
    write_tiles(count - 1);
  }

 private:
  struct Round {
    std::byte* pieces_out = nullptr;  ///< this rank's rows of the other ranks' column blocks
    std::byte* panel = nullptr;
    std::byte* tiles_out = nullptr;  ///< the product of this rank's column block, for all rows
    std::byte* tiles_in = nullptr;   ///< this rank's rows of the products that others computed
    Exchange pieces;
    Exchange tiles;
  };

  Round& buffers(Index round) { return rounds_.at(round % 2); }

  /// Returns the block of dense columns that an MPI rank multiplies in the given round of the
  /// distributed SpMM. The range is empty if the rank has no block left.
  Range columns_of(int rank, Index round) const {
    const Range panels = rank_share(product_.network, panels_, rank);
    if (round >= length_of(panels)) return {};
    const Index first = (panels.begin + round) * product_.block_width;
    return {first, std::min(first + product_.block_width, padded_)};
  }

  Range strips_of(int rank) const { return {first_strip_[rank], first_strip_[rank + 1]}; }

  /// Visits the other ranks, starting from the next one, so that they do not all contact one rank
  /// first.
  template <class Body>
  void for_each_other_rank(const Body& body) const {
    for (int step = 1; step < ranks_; ++step) body((rank_ + step) % ranks_);
  }

  void send_pieces(Index round) {
    Round& own = buffers(round);
    const std::size_t row_bytes = entry_bytes_ * length_of(columns_of(rank_, round));
    const auto piece_for = [&](int rank) {
      return rank == rank_
                 ? own.panel + row_bytes * rank_share(product_.network, product_.rows).begin
                 : own.pieces_out + entry_bytes_ * product_.block_width * x_.rows() * rank;
    };
    on_each_worker("pack_pieces", [&](int worker) {
      const Range rows = share_of(x_.rows(), worker);
      const DenseMatrix slab = x_.slab(rows.begin, length_of(rows));
      for (int rank = 0; rank < ranks_; ++rank) {
        const Range columns = columns_of(rank, round);
        if (length_of(columns) == 0) continue;
        tiles_.pack_panel(slab, columns.begin, length_of(columns), 0,
                          piece_for(rank) + entry_bytes_ * length_of(columns) * rows.begin);
      }
    });
    std::vector<Message> sends;
    std::vector<Message> receives;
    for_each_other_rank([&](int rank) {
      const Range rows = rank_share(product_.network, product_.rows, rank);
      sends.push_back(
          {rank, piece_for(rank), entry_bytes_ * length_of(columns_of(rank, round)) * x_.rows()});
      receives.push_back({rank, own.panel + row_bytes * rows.begin, row_bytes * length_of(rows)});
    });
    own.pieces = Exchange(product_.network, sends, receives);
  }

  void multiply(Index round) {
    Round& own = buffers(round);
    own.pieces.wait();
    const Range columns = columns_of(rank_, round);
    const Index width = length_of(columns);
    if (width == 0) return;
    const Panel panel{{own.panel, x_.element()}, width, width};
    const std::size_t tile_bytes = product_.record_bytes * width;
    const Range own_strips = strips_of(rank_);
    const Round& other = buffers(round + 1);
    on_each_worker(label_, [&](int worker) {
      auto* const scratch = reinterpret_cast<std::byte*>(scratch_.tile(worker));
      const Range strips = share_of(first_strip_.back(), worker);
      for (Index strip = strips.begin; strip < strips.end; ++strip) {
        const Range rows{strip_rows_[strip], strip_rows_[strip] + product_.strip_height};
        std::byte* const tile = own.tiles_out + tile_bytes * strip;
        if (strip >= own_strips.begin && strip < own_strips.end) {
          product_.gather(panel, rows, scratch);
          product_.write(strip - own_strips.begin, columns, scratch);
        } else if (strip + 1 < strips.end) {
          product_.gather(panel, rows, tile);
        } else {  // The next tile is another worker's, so gather() must not use it as scratch.
          product_.gather(panel, rows, scratch);
          std::memcpy(tile, scratch, tile_bytes);
        }
        if (worker == 0 && strip % kStripsPerPoll == 0) {
          other.pieces.poll();
          other.tiles.poll();
        }
      }
      tiles_.fence();
    });
  }

  std::byte* tiles_from(int rank, const Round& round) const {
    return round.tiles_in +
           product_.record_bytes * product_.block_width * length_of(strips_of(rank_)) * rank;
  }

  void send_tiles(Index round) {
    Round& own = buffers(round);
    const std::size_t tile_bytes = product_.record_bytes * length_of(columns_of(rank_, round));
    std::vector<Message> sends;
    std::vector<Message> receives;
    for_each_other_rank([&](int rank) {
      const Range strips = strips_of(rank);
      sends.push_back(
          {rank, own.tiles_out + tile_bytes * strips.begin, tile_bytes * length_of(strips)});
      receives.push_back({rank, tiles_from(rank, own),
                          product_.record_bytes * length_of(columns_of(rank, round)) *
                              length_of(strips_of(rank_))});
    });
    own.tiles = Exchange(product_.network, sends, receives);
  }

  void write_tiles(Index round) {
    Round& own = buffers(round);
    own.tiles.wait();
    on_each_worker("write_tiles", [&](int worker) {
      const Range strips = share_of(length_of(strips_of(rank_)), worker);
      for_each_other_rank([&](int rank) {
        const Range columns = columns_of(rank, round);
        const std::size_t tile_bytes = product_.record_bytes * length_of(columns);
        for (Index strip = strips.begin; strip < strips.end && tile_bytes > 0; ++strip) {
          product_.write(strip, columns, tiles_from(rank, own) + tile_bytes * strip);
        }
      });
      tiles_.fence();
    });
  }

  const char* label_;
  const LeftProduct& product_;
  const DenseMatrix& x_;
  WorkerScratch<double> scratch_;
  /// Tiles<float> serves every precision here, since this class uses it only to copy bytes and to
  /// fence streaming stores.
  const Tiles<float>& tiles_ = Tiles<float>::best();
  int ranks_ = rank_count(product_.network);
  int rank_ = this_rank(product_.network);
  std::size_t entry_bytes_ = bytes_of(x_.element());
  Index padded_ = round_up(x_.cols(), kLanes);
  Index panels_ = (padded_ + product_.block_width - 1) / product_.block_width;
  /// Each MPI rank's rows are cut into blocks, called strips. This lists the first row of every
  /// strip, in order of rank.
  std::vector<Index> strip_rows_;
  /// For each MPI rank, the index in strip_rows_ of its first block of rows. A last element holds
  /// the total count of blocks.
  std::vector<Index> first_strip_{0};
  std::array<Round, 2> rounds_;
};

}  // namespace

void multiply_across_ranks(const char* label, const LeftProduct& product, const DenseMatrix& x,
                           Workspace& workspace) {
  Rounds(label, product, x, workspace).run();
}

std::size_t panel_exchange_footprint(Index rows, int ranks, const Configuration& configuration) {
  if (ranks == 1) return 0;
  const std::size_t stored = bytes_of(plan_element(configuration.precision));
  const Tuning& tuning = configuration.tuning;
  return Room(rows, ranks, tuning.block_width, tuning.strip_height, stored,
              2 * stored * tuning.strip_height)
      .both_rounds();
}

}  // namespace fastalign::cpu
