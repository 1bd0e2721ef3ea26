#include <fastalign/kernels/cpu/plain_rows.hpp>
#include <fastalign/kernels/passes/passes.hpp>
#include <fastalign/kernels/portable/kokkos/run_pass.hpp>
#include <fastalign/kernels/runtime/region.hpp>

#include <algorithm>
#include <cmath>

namespace fastalign {
namespace {

using namespace portable;

template <class Real>
std::vector<double> normalize_on_cpu(const DenseMatrix& matrix) {
  const Region region("normalize_rows");
  std::vector<double> lengths(matrix.rows());
  const auto& rows = cpu::PlainRows<Real>::best();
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
  return lengths;
}

template <class Real, class Space>
void launch_normalize(const DenseMatrix& x, const Array& lengths) {
  const Region region("normalize_rows");
  const MatrixView<Real, Space> matrix(x);
  const auto row_lengths = view_of<double, Space>(lengths);
  const auto shortest = static_cast<Real>(shortest_row(x.element()));
  const Index cols = x.cols();
  for_each_team_row<Space>(
      "normalize_rows", x.rows(), KOKKOS_LAMBDA(const Team<Space>& team, Index i) {
        const Real largest = row_maximum<Real>(team, cols, [&](Index quad) {
          Quad<Real> values = matrix.load(i, quad);
          for (int q = 0; q < kQuad; ++q) values[q] = std::fabs(values[q]);
          return values;
        });
        // Scaled first, so that the squares neither overflow nor vanish.
        const Real shrink = largest < shortest ? 0 : 1 / largest;
        const auto shrunk = [&](Index quad) { return scaled(shrink, matrix.load(i, quad)); };
        const Real length = std::sqrt(static_cast<Real>(
            row_sum(team, cols, [&](Index quad) { return times(shrunk(quad), shrunk(quad)); })));
        const Real stretch = length > 0 ? 1 / length : 0;
        Kokkos::parallel_for(Kokkos::TeamThreadRange(team, quads_in(cols)), [&](Index quad) {
          matrix.store(i, quad, scaled(stretch, shrunk(quad)));
        });
        Kokkos::single(Kokkos::PerTeam(team), [&] {
          row_lengths(i) = length > 0 ? static_cast<double>(largest) * length : 0;
        });
      });
}

struct NormalizeRows {
  template <class Real>
  static Job<std::vector<double>> on_cpu(const DenseMatrix& matrix) {
    return {[] {}, [=] { return normalize_on_cpu<Real>(matrix); }};
  }

  template <class Real, class Space>
  static Job<std::vector<double>> on_device(const DenseMatrix& matrix) {
    const Array lengths = make_array(matrix.device(), "lengths", matrix.rows(), sizeof(double));
    return {[=] { launch_normalize<Real, Space>(matrix, lengths); },
            [=] { return download_doubles(lengths); }};
  }
};

}  // namespace

Job<std::vector<double>> normalize_rows_job(const DenseMatrix& matrix) {
  return run_pass<NormalizeRows>(matrix, matrix);
}

std::vector<double> normalize_rows(const DenseMatrix& matrix) {
  return run(normalize_rows_job(matrix));
}

}  // namespace fastalign
