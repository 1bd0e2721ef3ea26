#include <fastalign/kernels/cpu/passes.hpp>

#include <fastalign/kernels/cpu/plain_rows.hpp>
#include <fastalign/kernels/cpu/tiles.hpp>
#include <fastalign/kernels/passes/passes.hpp>
#include <fastalign/kernels/runtime/region.hpp>

#include <algorithm>
#include <cmath>

namespace fastalign::cpu {

void add(double a, const DenseMatrix& x, double b, const DenseMatrix& y, const DenseMatrix& out) {
  with_real(y.element(), [&](auto real) {
    using Real = decltype(real);
    const auto& rows = PlainRows<Real>::best();
    for_each_row("add", out.rows(), [&](Index i, int) {
      rows.add(static_cast<Real>(a * x.unit() / out.unit()), x.values(i),
               static_cast<Real>(b / out.unit()), y.row<Real>(i), out.cols(), out.values(i));
    });
  });
}

void transpose(const DenseMatrix& x, const DenseMatrix& out) {
  // Few enough rows at a time for the hardware prefetcher to follow each.
  constexpr Index kBand = 2 * kLanes;
  with_real(x.element(), [&](auto real) {
    using Real = decltype(real);
    const auto& tiles = Tiles<Real>::best();
    on_each_worker("transpose", [&](int worker) {
      const Range share = share_of(round_up(x.rows(), kLanes), worker, kBand);
      for (Index i = share.begin; i < share.end; i += kBand) {
        tiles.transpose({x.row<Real>(i), x.stride()}, std::min(kBand, share.end - i),
                        round_up(x.cols(), kLanes), {out.row<Real>(0) + i, out.stride()},
                        Stores::streaming);
      }
      tiles.fence();
    });
  });
}

std::vector<double> normalize_rows(const DenseMatrix& matrix) {
  const Region region("normalize_rows");
  std::vector<double> lengths(matrix.rows());
  with_real(matrix.element(), [&](auto real) {
    using Real = decltype(real);
    const auto& rows = PlainRows<Real>::best();
    const Index cols = matrix.cols();
    for_each_row("normalize_rows", matrix.rows(), [&](Index i, int) {
      Real* row = matrix.row<Real>(i);
      const Real largest = rows.largest_magnitude(row, cols);
      if (largest < shortest_row(matrix.element())) {
        std::fill_n(row, cols, 0);
        return;
      }
      // Scaled first, so that the squares neither overflow nor vanish.
      rows.shift(1 / largest, row, 0, nullptr, cols, row);
      const Real length = std::sqrt(rows.dot(row, row, cols));
      rows.shift(1 / length, row, 0, nullptr, cols, row);
      lengths[i] = static_cast<double>(largest) * length;
    });
  });
  return lengths;
}

std::vector<double> sddmm(const SparseMatrix& pattern, const DenseMatrix& y) {
  // Early rows have most of the upper triangle, so workers take turns.
  constexpr Index kTurn = 64;
  const Region region("sddmm");
  std::vector<double> values(pattern.nonzeros());
  const auto position = [&](Index row, Index column) {
    const auto begin = pattern.columns.begin();
    return std::lower_bound(begin + pattern.offsets[row], begin + pattern.offsets[row + 1],
                            column) -
           begin;
  };
  with_real(y.element(), [&](auto real) {
    using Real = decltype(real);
    const auto& rows = PlainRows<Real>::best();
    on_each_worker("sddmm", [&, workers = thread_count()](int worker) {
      for (Index i = 0; i < pattern.rows; ++i) {
        if (i / kTurn % workers != worker) continue;
        for (Offset k = position(i, i); k < pattern.offsets[i + 1]; ++k) {
          const Index j = pattern.columns[k];
          values[k] = values[position(j, i)] = rows.dot(y.row<Real>(i), y.row<Real>(j), y.cols());
        }
      }
    });
  });
  return values;
}

}  // namespace fastalign::cpu
