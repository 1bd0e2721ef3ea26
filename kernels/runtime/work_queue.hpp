#pragma once

#include "kernels/runtime/runtime.hpp"

#include <algorithm>
#include <atomic>
#include <optional>
#include <vector>

namespace fastalign {

/// Hands out [0, count) in pieces, for work whose result does not depend on who does it. A worker
/// takes its own share in order, and then helps with the others' shares, so that a slow core does
/// not set the pace. Where a share has only a few pieces, helping would gain little and lose the
/// NUMA placement, so each worker keeps to its own.
class WorkQueue {
 public:
  /// Divides [0, count) among the workers at multiples of `grain`. A worker takes at most `piece`
  /// items at a time.
  WorkQueue(Index count, Index grain, Index piece)
      : piece_(piece),
        shares_(thread_count()),
        may_help_(count >= kEnoughPieces * piece * thread_count()) {
    for (int worker = 0; worker < thread_count(); ++worker) {
      const Range share = share_of(count, worker, grain);
      shares_[worker].next = share.begin;
      shares_[worker].end = share.end;
    }
  }

  /// Returns the worker's next piece, or nothing if no work is left for it.
  std::optional<Range> take(int worker) {
    const auto workers = static_cast<int>(shares_.size());
    for (int step = 0; step < (may_help_ ? workers : 1); ++step) {
      Share& share = shares_[(worker + step) % workers];
      if (share.next.load(std::memory_order_relaxed) >= share.end) continue;
      const Offset begin = share.next.fetch_add(piece_, std::memory_order_relaxed);
      if (begin >= share.end) continue;
      return Range{static_cast<Index>(begin),
                   static_cast<Index>(std::min<Offset>(begin + piece_, share.end))};
    }
    return std::nullopt;
  }

 private:
  static constexpr Offset kEnoughPieces = 16;

  struct alignas(64) Share {
    std::atomic<Offset> next{0};
    Index end = 0;
  };

  Index piece_;
  std::vector<Share> shares_;
  bool may_help_;
};

}  // namespace fastalign
