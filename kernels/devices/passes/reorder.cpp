// These passes permute and transpose a matrix.

#include "kernels/devices/cpu/tiles.hpp"
#include "kernels/devices/portable/kernels.hpp"
#include "kernels/devices/portable/kokkos/run_pass.hpp"
#include "kernels/operations/passes.hpp"

#include <algorithm>

namespace fastalign {
namespace {

using namespace portable;

struct Permute {
  template <class Real>
  static void on_cpu(const DenseMatrix& source, const std::vector<Index>& row_of,
                     const std::vector<Index>& column_of, const DenseMatrix& target) {
    with_element(source.element(), [&](auto type) {
      using T = decltype(type);
      constexpr Index kPerLine = kCacheLine / sizeof(T);
      for_each_row("copy_permuted", target.rows(), [&, cols = target.cols()](Index i, int) {
        const T* from = source.row<T>(row_of[i]);
        const T* next = source.row<T>(row_of[std::min(i + 1, target.rows() - 1)]);
        T* to = target.row<T>(i);
        for (Index line = 0; line < cols; line += kPerLine) {
          __builtin_prefetch(next + line, 0, 2);
          const Index end = std::min(line + kPerLine, cols);
          for (Index j = line; j < end; ++j) to[j] = from[column_of[j]];
        }
      });
    });
  }

  template <class Stored, class Target>
  static void on_device(const DenseMatrix& source, const std::vector<Index>& row_of,
                        const std::vector<Index>& column_of, const DenseMatrix& target) {
    const MatrixView<Stored, Target> from(source);
    const Array rows_there = upload(target.device(), "row_of", row_of);
    const Array columns_there = upload(target.device(), "column_of", column_of);
    const auto rows = view_of<const Index, Target>(rows_there);
    const auto columns = view_of<const Index, Target>(columns_there);
    const Index last = target.cols() - 1;
    map_packs<Stored, Target>(
        "permute", target, KOKKOS_LAMBDA(Index i, Index p) {
          return PackOf<Stored, Target>::of([&](int q) {
            return from.at(rows(i), columns(smaller(p * Target::kPack + q, last)));
          });
        });
  }
};

struct Transpose {
  template <class Real>
  static void on_cpu(const DenseMatrix& x, const DenseMatrix& out) {
    // The transpose takes this many rows at a time, few enough for the hardware prefetcher to
    // follow.
    constexpr Index kBand = 2 * kLanes;
    const auto& tiles = cpu::Tiles<Real>::best();
    on_each_worker("transpose", [&](int worker) {
      const Range share = share_of(round_up(x.rows(), kLanes), worker, kBand);
      for (Index i = share.begin; i < share.end; i += kBand) {
        tiles.transpose({x.row<Real>(i), x.stride()}, std::min(kBand, share.end - i),
                        round_up(x.cols(), kLanes), {out.row<Real>(0) + i, out.stride()},
                        cpu::Stores::streaming);
      }
      tiles.fence();
    });
  }

  template <class Real, class Target>
  static void on_device(const DenseMatrix& x, const DenseMatrix& out) {
    transpose_by_tiles(x, out);
  }
};

}  // namespace

void copy_permuted(const DenseMatrix& source, const std::vector<Index>& row_of,
                   const std::vector<Index>& column_of, const DenseMatrix& target) {
  run_pass<Permute>(target, source, row_of, column_of, target);
}

void transpose(const DenseMatrix& x, const DenseMatrix& out) { run_pass<Transpose>(out, x, out); }

}  // namespace fastalign
