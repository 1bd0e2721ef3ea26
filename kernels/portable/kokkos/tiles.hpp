#pragma once

// A matrix in panels of columns, and a panel in tiles of 32 × 32. Teams are numbered down one panel
// before the next, so those that run together gather from the same few columns, which stay in L2.

#include <fastalign/kernels/portable/kokkos/teams.hpp>

namespace fastalign::portable {

inline constexpr Index kTile = 32;
inline constexpr int kTileLanes = kTile / kQuad;

/// A team's part: up to kTile rows of one panel.
struct Band {
  Index first_row;
  Index rows;
  Index first_column;
  Index end_column;
};

class Bands {
 public:
  Bands(Index rows, Index cols, Index width)
      : rows_(rows), cols_(cols), width_(width), in_panel_((rows + kTile - 1) / kTile) {}

  Offset count() const { return Offset{in_panel_} * ((cols_ + width_ - 1) / width_); }

  KOKKOS_FORCEINLINE_FUNCTION Band operator[](int index) const {
    const Index row = index % in_panel_ * kTile;
    const Index column = index / in_panel_ * width_;
    return {row, smaller(rows_ - row, Index{kTile}), column, smaller(column + width_, cols_)};
  }

 private:
  Index rows_;
  Index cols_;
  Index width_;
  Index in_panel_;
};

/// body(r, quad), with a thread for each row and a lane for each quad.
template <class Member, class Body>
KOKKOS_FORCEINLINE_FUNCTION void for_each_quad(const Member& team, Index rows, Index cols,
                                               const Body& body) {
  Kokkos::parallel_for(Kokkos::TeamThreadRange(team, rows), [&](Index r) {
    Kokkos::parallel_for(Kokkos::ThreadVectorRange(team, quads_in(cols)),
                         [&](Index quad) { body(r, quad); });
  });
}

/// The same quad of several matrices.
template <class Real, int Count>
struct Quads {
  Quad<Real> of[Count];
};

/// Transposes `Count` matrices that source(i, quad) computes, and hands them to sink(j, quad,
/// quads). Each tile passes through team scratch, so that both sides run along rows.
template <class Real, int Count, class Space, class Source, class Sink>
void transpose_tiles(const char* label, const Bands& bands, const Source& source,
                     const Sink& sink) {
  // The extra column puts the entries of a column in different banks.
  using Tile = View<Real[Count][kTile][kTile + 1], typename Space::scratch_memory_space>;
  launch<Space>(
      label, bands.count(), kTileLanes, static_cast<int>(Tile::shmem_size()),
      KOKKOS_LAMBDA(const Team<Space>& team) {
        const Tile tile(team.team_scratch(0));
        const Band band = bands[team.league_rank()];
        for (Index first = band.first_column; first < band.end_column; first += kTile) {
          const Index cols = smaller(band.end_column - first, Index{kTile});
          for_each_quad(team, quads_in(band.rows) * kQuad, cols, [&](Index r, Index quad) {
            Quads<Real, Count> values{};
            if (r < band.rows) values = source(band.first_row + r, first / kQuad + quad);
            for (int m = 0; m < Count; ++m) {
              for (int q = 0; q < kQuad; ++q) tile(m, r, quad * kQuad + q) = values.of[m][q];
            }
          });
          team.team_barrier();
          for_each_quad(team, cols, band.rows, [&](Index c, Index quad) {
            Quads<Real, Count> values;
            for (int m = 0; m < Count; ++m) {
              for (int q = 0; q < kQuad; ++q) values.of[m][q] = tile(m, quad * kQuad + q, c);
            }
            sink(first + c, band.first_row / kQuad + quad, values);
          });
          team.team_barrier();
        }
      });
}

}  // namespace fastalign::portable
