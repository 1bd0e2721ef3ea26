#include "kernels/devices/cpu/plain_rows.hpp"
#include "kernels/devices/portable/kokkos/run_pass.hpp"
#include "kernels/operations/passes.hpp"

#include <algorithm>
#include <cmath>

namespace fastalign {
namespace {

using namespace portable;

template <class Real>
std::vector<double> normalize_on_cpu(const DenseMatrix& matrix) {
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
    // The row is scaled first, so that the squares neither overflow nor underflow.
    rows.shift(1 / largest, row, 0, nullptr, cols, row);
    const Real length = std::sqrt(rows.dot(row, row, cols));
    rows.shift(1 / length, row, 0, nullptr, cols, row);
    lengths[i] = static_cast<double>(largest) * length;
  });
  return lengths;
}

template <class Real, class Target>
void launch_normalize(const DenseMatrix& x, const Array& lengths) {
  const MatrixView<Real, Target> matrix(x);
  const auto row_lengths = view_of<double, Target>(lengths);
  const auto shortest = static_cast<Real>(shortest_row(x.element()));
  const Index cols = x.cols();
  using Reals = PackOf<Real, Target>;
  Target::launch(
      "normalize_rows", x.rows(), KOKKOS_LAMBDA(const Team<Target>& team) {
        const Index i = team.league_rank();
        const auto mapped = [&](Index p, const auto& function) {
          const Reals values = matrix.load(i, p);
          return Reals::of([&](int q) { return function(values[q]); });
        };
        const Real largest = row_maximum<Reals>(
            team, cols, [&](Index p) { return mapped(p, [](Real y) { return magnitude(y); }); });
        // The row is scaled first, so that the squares neither overflow nor underflow.
        const Real shrink = largest < shortest ? 0 : 1 / largest;
        const auto length = static_cast<Real>(std::sqrt(row_sum<Reals>(team, cols, [&](Index p) {
          return mapped(p, [&](Real y) { return (shrink * y) * (shrink * y); });
        })));
        const Real stretch = length > 0 ? 1 / length : 0;
        share(team, Reals::covering(cols), [&](Index p) {
          matrix.store(i, p, mapped(p, [&](Real y) { return stretch * (shrink * y); }));
        });
        if (team.team_rank() == 0) {
          row_lengths(i) = length > 0 ? static_cast<double>(largest) * length : 0;
        }
      });
}

struct NormalizeRows {
  template <class Real>
  static Job<std::vector<double>> on_cpu(const DenseMatrix& matrix) {
    return {[] {}, [=] { return normalize_on_cpu<Real>(matrix); }};
  }

  template <class Real, class Target>
  static Job<std::vector<double>> on_device(const DenseMatrix& matrix) {
    const Array lengths = make_array(matrix.device(), "lengths", matrix.rows(), sizeof(double));
    return {[=] { launch_normalize<Real, Target>(matrix, lengths); },
            [=] { return download<double>(lengths); }};
  }
};

}  // namespace

Job<std::vector<double>> normalize_rows_job(const DenseMatrix& matrix) {
  return run_pass<NormalizeRows, Stores::reals>(matrix, matrix);
}

std::vector<double> normalize_rows(const DenseMatrix& matrix) {
  return run(normalize_rows_job(matrix));
}

}  // namespace fastalign
