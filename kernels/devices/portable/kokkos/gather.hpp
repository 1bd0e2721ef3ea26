#pragma once

// This is the inner loop of all the GPU kernels' sparse products. A team computes one block of rows
// in one block of columns, a tile at a time. Consecutive teams take the same columns, so those that
// run together read the same part of the dense operand, which stays in cache.

#include "kernels/devices/portable/kokkos/tiles.hpp"

namespace fastalign::portable {

/// Multiplies `Count` sparse matrices of one pattern by dense matrices. Source::load(m, row, p) and
/// prefetch(m, row, p) access the p-th pack of adjacent entries in a row of dense matrix m. A
/// thread issues the loads for `Loads` non-zeros before it uses the first, which hides a GPU's
/// latency at the price of registers.
template <class Real, class Target, int Count, class Source, int Loads = Target::kMostLoads>
class Gather {
 public:
  using Scratch = Tiles<Real, Target, Count, Target::kGroups>;
  using Reals = typename Scratch::Reals;

  /// Sets up the product for a range of dense `columns`, taken in blocks of `width`. The range must
  /// begin at a multiple of kTile.
  Gather(const Csr& a, const Source& source, Range columns, Index width)
      : offsets_(view_of<const Offset, Target>(a.offsets)),
        columns_(view_of<const Index, Target>(a.columns)),
        values_(view_of<const Real, Target>(a.values)),
        bands_(view_of<const Index, Target>(a.bands)),
        source_(source),
        first_column_(columns.begin),
        end_column_(columns.end),
        width_(round_up(width, kTile)),
        band_count_(static_cast<Index>(a.bands.size) - 1),
        last_nonzero_(a.columns.size - 1) {}

  Offset teams() const {
    return Offset{band_count_} * ((end_column_ - first_column_ + width_ - 1) / width_);
  }

  /// Computes each of the team's tiles of the product in scratch memory, and calls use(patch) with
  /// the rectangle that it covers. `use` reads the tile through sum(), and must put a barrier
  /// between different threads' accesses to it.
  template <class Use>
  KOKKOS_FORCEINLINE_FUNCTION void for_each_tile(const Team<Target>& team, const Scratch& scratch,
                                                 const Use& use) const {
    const Index band = team.league_rank() % band_count_;
    const Index first = first_column_ + team.league_rank() / band_count_ * width_;
    const Index end = smaller(first + width_, end_column_);
    for (Index row = bands_(band), end_row = bands_(band + 1); row < end_row; row += kTile) {
      for (Index column = first; column < end; column += kTile) {
        const Patch patch{row, smaller(end_row - row, Index{kTile}), column,
                          smaller(end - column, Index{kTile})};
        gather_tile(team, scratch, patch);
        team.team_barrier();
        use(patch);
        team.team_barrier();
      }
    }
  }

  /// Returns the p-th pack of adjacent entries in row `r` of the tile of product `m`. If several
  /// groups of threads shared that row, it adds their partial sums in a fixed order.
  KOKKOS_FORCEINLINE_FUNCTION Reals sum(const Team<Target>& team, const Scratch& scratch,
                                        const Patch& patch, int m, int r, int p) const {
    Reals total = scratch.load(m, r, p);
    if (Target::kGroups == 1) return total;
    const Offset base = offsets_(patch.first_row);
    const auto each = static_cast<unsigned>(share_in(patch, groups_of(team)));
    const auto end = static_cast<unsigned>(offsets_(patch.first_row + r + 1) - base);
    for (auto g = static_cast<unsigned>(offsets_(patch.first_row + r) - base) / each + 1;
         g * each < end; ++g) {
      const Reals piece = scratch.load(m, kTile + static_cast<int>(g), p);
      Reals::each([&](int q) { total[q] += piece[q]; });
    }
    return total;
  }

 private:
  static constexpr int kWalk = Target::kWalk;
  static constexpr int kWalks = Scratch::kPacks / kWalk;
  static constexpr int kPrefetchAhead = 64;  // how far ahead to prefetch, in non-zeros

  KOKKOS_FORCEINLINE_FUNCTION static Groups groups_of(const Team<Target>& team) {
    return {team, kWalks, Target::kGroups};
  }

  /// Returns how many of the tile's non-zeros each group of threads takes. A row belongs to the
  /// group in whose range it begins, so the ranges reach past the last non-zero, where an empty
  /// last row begins.
  KOKKOS_FORCEINLINE_FUNCTION Offset share_in(const Patch& patch, const Groups& groups) const {
    const Offset nonzeros = offsets_(patch.first_row + patch.rows) - offsets_(patch.first_row);
    return Offset{static_cast<unsigned>(nonzeros) / groups.count} + 1;
  }

  /// Computes one tile of the product. Groups of threads take equal shares of the non-zeros, so a
  /// long row may be split among groups. The group that starts a row writes its sum to that row of
  /// the tile. A group that continues a row writes to its own extra row of scratch memory.
  KOKKOS_FORCEINLINE_FUNCTION void gather_tile(const Team<Target>& team, const Scratch& scratch,
                                               const Patch& patch) const {
    const Groups groups = groups_of(team);
    if (groups.own >= groups.count) return;
    const auto start_of = [&](int r) { return offsets_(patch.first_row + r); };
    const Offset each = share_in(patch, groups);
    const Offset begin = start_of(0) + groups.own * each;
    const Offset end = begin + each;
    int first = 0;  // becomes the first row that starts at or after non-zero `begin`
    if (groups.own > 0) {
      for (int step = kTile; step > 0; step /= 2) {
        if (first + step <= patch.rows && start_of(first + step - 1) < begin) first += step;
      }
    }
    for (int p = groups.lane * kWalk; p * Target::kPack < patch.cols; p += groups.lanes * kWalk) {
      if (groups.own > 0) {
        walk(scratch, patch, kTile + groups.own, p, begin, smaller(start_of(first), end));
      }
      for (int r = first; r < patch.rows && start_of(r) < end; ++r) {
        walk(scratch, patch, r, p, start_of(r), smaller(start_of(r + 1), end));
      }
    }
  }

  /// Sums the non-zeros [begin, end) into row `place` of the tile, accumulating in registers.
  KOKKOS_FORCEINLINE_FUNCTION void walk(const Scratch& scratch, const Patch& patch, int place,
                                        int p, Offset begin, Offset end) const {
    const Index base = patch.first_column / Target::kPack;
    const Index last = Reals::covering(patch.cols) - 1;
    Reals sums[Count][kWalk];
    for_each_sum([&](int m, int w) { sums[m][w] = Reals::all(0); });
    if constexpr (Loads == 1) {
      // This case has its own loop for a CPU, where the general loop's staging array would be kept
      // in memory and not in registers.
      for (Offset k = begin; k < end; ++k) {
        const Index row = columns_(k);
        const Index later = columns_(smaller(k + kPrefetchAhead, last_nonzero_));
        for_each_sum([&](int m, int w) {
          const Index pack = base + smaller(p + w, last);
          source_.prefetch(m, later, pack);
          const Real weight = values_(k * Count + m);
          const Reals x = source_.load(m, row, pack);
          Reals::each([&](int q) { sums[m][w][q] += weight * x[q]; });
        });
      }
    } else {
      for (Offset first = begin; first < end; first += Loads) {
        // Past the end of the row, the last non-zero is loaded again from cache, with a weight of
        // zero.
        Reals x[Loads][Count][kWalk];
        Real weights[Loads][Count];
        unrolled<Loads>([&](int load) {
          const Offset k = load == 0 ? first : smaller(first + load, end - 1);
          const Index row = columns_(k);
          for_each_sum([&](int m, int w) {
            const Index pack = base + smaller(p + w, last);
            weights[load][m] = k == first + load ? values_(k * Count + m) : 0;
            x[load][m][w] = source_.load(m, row, pack);
          });
        });
        unrolled<Loads>([&](int load) {
          for_each_sum([&](int m, int w) {
            Reals::each([&](int q) { sums[m][w][q] += weights[load][m] * x[load][m][w][q]; });
          });
        });
      }
    }
    for_each_sum([&](int m, int w) { scratch.store(m, place, p + w, sums[m][w]); });
  }

  template <class Body>
  KOKKOS_FORCEINLINE_FUNCTION static void for_each_sum(const Body& body) {
    unrolled<Count * kWalk>([&](int k) { body(k / kWalk, k % kWalk); });
  }

  Entries<const Offset, Target> offsets_;
  Entries<const Index, Target> columns_;
  Entries<const Real, Target> values_;
  Entries<const Index, Target> bands_;
  Source source_;
  Index first_column_;
  Index end_column_;
  Index width_;
  Index band_count_;
  Offset last_nonzero_;
};

/// Calls body() with `loads`, the count of non-zeros that a thread loads at a time, as a
/// compile-time constant. The count is limited to what the target supports.
template <class Target, class Body>
void with_loads(int loads, const Body& body) {
  if constexpr (Target::kMostLoads > 2) {
    if (loads == 1) return body(std::integral_constant<int, 1>());
    if (loads == 2) return body(std::integral_constant<int, 2>());
  }
  body(std::integral_constant<int, Target::kMostLoads>());
}

}  // namespace fastalign::portable
