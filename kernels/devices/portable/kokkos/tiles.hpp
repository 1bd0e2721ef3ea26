#pragma once

// Tiles of up to 32 × 32 entries are staged in a team's scratch memory, so that a transpose both
// reads and writes along rows.

#include "kernels/devices/portable/bands.hpp"
#include "kernels/devices/portable/kokkos/teams.hpp"

namespace fastalign::portable {

/// The rectangle of a matrix that one tile covers.
struct Patch {
  Index first_row;
  Index rows;
  Index first_column;
  Index cols;
};

/// A team's scratch memory for `Count` tiles of kTile × kTile entries, each with `Spare` extra rows
/// for partial sums.
template <class Real, class Target, int Count = 1, int Spare = 0>
class Tiles {
 public:
  using Reals = PackOf<Real, Target>;
  static constexpr int kPack = Target::kPack;
  static constexpr int kPacks = kTile / kPack;
  static constexpr int kPitch = kTile + Target::kTilePadding;
  static constexpr int kBytes = Count * (kTile + Spare) * kPitch * static_cast<int>(sizeof(Real));

  KOKKOS_FORCEINLINE_FUNCTION explicit Tiles(const Team<Target>& team)
      : entries_(static_cast<Real*>(Target::scratch(team, kBytes))) {}

  KOKKOS_FORCEINLINE_FUNCTION Real at(int m, int r, int c) const { return *place(m, r, c); }

  KOKKOS_FORCEINLINE_FUNCTION Reals load(int m, int r, int p) const {
    const Real* first = place(m, r, p * kPack);
    return Reals::of([&](int q) { return first[q]; });
  }

  KOKKOS_FORCEINLINE_FUNCTION void store(int m, int r, int p, const Reals& values) const {
    Real* first = place(m, r, p * kPack);
    Reals::each([&](int q) { first[q] = values[q]; });
  }

  /// Returns kPack consecutive entries down column `c` of tile `m`, starting at row p × kPack.
  KOKKOS_FORCEINLINE_FUNCTION Reals load_down(int m, int c, int p) const {
    const Real* first = place(m, p * kPack, c);
    return Reals::of([&](Offset q) { return first[q * kPitch]; });
  }

  /// Calls body(r, p) across the team, for the p-th pack of kPack entries in each row r of a tile,
  /// within its first `rows` rows and `cols` columns.
  template <class Body>
  KOKKOS_FORCEINLINE_FUNCTION static void for_each_pack(const Team<Target>& team, Index rows,
                                                        Index cols, const Body& body) {
    share(team, rows * kPacks, [&](unsigned k) {
      const auto p = static_cast<int>(k % kPacks);
      if (p * kPack < cols) body(static_cast<int>(k / kPacks), p);
    });
  }

  /// Transposes the first `Out` tiles. It calls sink(m, c, p, pack) with the p-th pack of kPack
  /// entries in column c of tile m.
  template <int Out, class Sink>
  KOKKOS_FORCEINLINE_FUNCTION void transpose(const Team<Target>& team, const Patch& patch,
                                             const Sink& sink) const {
    constexpr int kTurned = Target::kTurned;
    for_each_pack(team, (patch.cols + kTurned - 1) / kTurned, patch.rows, [&](int block, int p) {
      for (int m = 0; m < Out; ++m) {
        // On the host, the compiler turns this loop into SIMD shuffles.
        const Real* first = place(m, p * kPack, block * kTurned);
        Real turned[kTurned * kPack];
        Pack<Real, kTurned>::each([&](int c) {
          unrolled<kPack>([&](int r) { turned[c * kPack + r] = first[r * kPitch + c]; });
        });
        for (int c = 0; c < smaller(patch.cols - block * kTurned, int{kTurned}); ++c) {
          sink(m, block * kTurned + c, p, Reals::of([&](int q) { return turned[c * kPack + q]; }));
        }
      }
    });
  }

  /// Returns how many rows transpose() reads, which is `rows` rounded up to a multiple of kPack.
  KOKKOS_FORCEINLINE_FUNCTION static Index padded(Index rows) {
    return Reals::covering(rows) * kPack;
  }

 private:
  KOKKOS_FORCEINLINE_FUNCTION Real* place(int m, int r, int c) const {
    return entries_ + (Offset{m} * (kTile + Spare) + r) * kPitch + c;
  }

  Real* entries_;
};

}  // namespace fastalign::portable
