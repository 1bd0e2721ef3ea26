// These dense kernels use one team for each tile of the result.

#include "kernels/devices/portable/kernels.hpp"
#include "kernels/devices/portable/kokkos/run_pass.hpp"
#include "kernels/devices/portable/kokkos/tiles.hpp"

namespace fastalign::portable {
namespace {

struct Patches {
  explicit Patches(const DenseMatrix& matrix)
      : rows(matrix.rows()), cols(matrix.cols()), across((cols + kTile - 1) / kTile) {}

  Offset count() const { return Offset{across} * ((rows + kTile - 1) / kTile); }

  KOKKOS_FORCEINLINE_FUNCTION Patch operator[](int index) const {
    const Index row = index / across * kTile;
    const Index column = index % across * kTile;
    return {row, smaller(rows - row, Index{kTile}), column, smaller(cols - column, Index{kTile})};
  }

  Index rows;
  Index cols;
  Index across;
};

/// Copies the rectangle `patch` of x into scratch tile `m`, and fills the rest of the tile with
/// zeros.
template <class Scratch, class Member, class Matrix>
KOKKOS_FORCEINLINE_FUNCTION void fetch_tile(const Member& team, const Scratch& scratch, int m,
                                            const Matrix& x, const Patch& patch) {
  Scratch::for_each_pack(team, kTile, kTile, [&](int r, int p) {
    if (r >= patch.rows || p * Scratch::kPack >= patch.cols) {
      return scratch.store(m, r, p, Scratch::Reals::all(0));
    }
    const auto pack = x.load(patch.first_row + r, patch.first_column / Scratch::kPack + p);
    scratch.store(m, r, p, pack.within(patch.cols, p));
  });
}

struct TransposeTiles {
  template <class Real, class Target>
  static void on_device(const DenseMatrix& x, const DenseMatrix& out) {
    using Scratch = Tiles<Real, Target>;
    const MatrixView<Real, Target> source(x);
    const MatrixView<Real, Target> target(out);
    const Patches patches(x);
    Target::template launch<Scratch::kBytes>(
        "transpose", patches.count(), KOKKOS_LAMBDA(const Team<Target>& team) {
          const Scratch scratch(team);
          const Patch patch = patches[team.league_rank()];
          fetch_tile(team, scratch, 0, source, patch);
          team.team_barrier();
          scratch.template transpose<1>(team, patch, [&](int, int c, int p, const auto& pack) {
            target.store(patch.first_column + c, patch.first_row / Target::kPack + p, pack);
          });
        });
  }
};

struct CopyColumns {
  template <class Real, class Target>
  static void on_device(const DenseMatrix& panel, Index first, const DenseMatrix& out) {
    const MatrixView<Real, Target> source(panel);
    const MatrixView<Real, Target> target(out);
    const Patches patches(panel);
    Target::launch(
        "copy_columns", patches.count(), KOKKOS_LAMBDA(const Team<Target>& team) {
          const Patch patch = patches[team.league_rank()];
          Tiles<Real, Target>::for_each_pack(team, patch.rows, patch.cols, [&](int r, int p) {
            const Index i = patch.first_row + r;
            p += patch.first_column / Target::kPack;
            target.store(i, first / Target::kPack + p, source.load(i, p));
          });
        });
  }
};

/// Launches a tiled dense product. Scratch memory holds one tile of each operand and one of the
/// sums.
template <class Real, class Target>
void launch_gemm(const DenseMatrix& a, const DenseMatrix& b, bool transposing,
                 const DenseMatrix& out) {
  using Scratch = Tiles<Real, Target, 3>;
  using Reals = typename Scratch::Reals;
  const MatrixView<Real, Target> left(a);
  const MatrixView<Real, Target> right(b);
  const MatrixView<Real, Target> target(out);
  const Patches patches(out);
  const Index depth = a.cols();
  Target::template launch<Scratch::kBytes>(
      "gemm", patches.count(), KOKKOS_LAMBDA(const Team<Target>& team) {
        const Scratch scratch(team);
        const Patch patch = patches[team.league_rank()];
        const auto for_each_sum = [&](const auto& body) {
          Scratch::for_each_pack(team, patch.rows, patch.cols, body);
        };
        for_each_sum([&](int r, int p) { scratch.store(2, r, p, Reals::all(0)); });
        for (Index first = 0; first < depth; first += kTile) {
          const Index count = smaller(depth - first, Index{kTile});
          fetch_tile(team, scratch, 0, left, {patch.first_row, patch.rows, first, count});
          fetch_tile(team, scratch, 1, right,
                     transposing ? Patch{patch.first_column, patch.cols, first, count}
                                 : Patch{first, count, patch.first_column, patch.cols});
          team.team_barrier();
          for_each_sum([&](int r, int p) {
            Reals sums = scratch.load(2, r, p);
            for (int k = 0; k < kTile; ++k) {
              const Real weight = scratch.at(0, r, k);
              const Reals row = transposing ? scratch.load_down(1, k, p) : scratch.load(1, k, p);
              Reals::each([&](int q) { sums[q] += weight * row[q]; });
            }
            scratch.store(2, r, p, sums);
          });
          team.team_barrier();
        }
        for_each_sum([&](int r, int p) {
          target.store(patch.first_row + r, patch.first_column / Target::kPack + p,
                       scratch.load(2, r, p));
        });
      });
}

}  // namespace

void transpose_by_tiles(const DenseMatrix& x, const DenseMatrix& out) {
  run_on_device<TransposeTiles, Stores::reals>(x, x, out);
}

void copy_columns(const DenseMatrix& panel, Index first, const DenseMatrix& out) {
  run_on_device<CopyColumns, Stores::reals>(out, panel, first, out);
}

// This is compiled only for GpuTeams, since the host uses BLAS.
void multiply_by_tiles(const DenseMatrix& a, const DenseMatrix& b, bool transposing,
                       const DenseMatrix& out) {
  if (out.element() == Element::f64) return launch_gemm<double, GpuTeams>(a, b, transposing, out);
  launch_gemm<float, GpuTeams>(a, b, transposing, out);
}

}  // namespace fastalign::portable
