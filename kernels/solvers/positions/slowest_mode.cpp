// This file finds an initial guess that speeds up the iteration x ← G x + C b, where G and C are
// fixed matrices and b is the input. Let λ be the dominant eigenvalue of G, with right and left
// eigenvectors r and l. The solution satisfies lᵀx = lᵀC b / (1 − λ). The guess is the multiple of
// r with that value of lᵀx, so it has no error along r, where errors decay most slowly.

#include "kernels/solvers/positions/slowest_mode.hpp"

#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

namespace fastalign {
namespace {

using Vector = std::vector<double>;

struct Mode {
  double factor = 0;  ///< the eigenvalue
  /// The eigenvector, scaled to sum to 1, with one entry for each unknown that is solved
  /// iteratively. Any further entries hold what the power method's last step wrote there.
  Vector entries;
};

/// Finds the dominant mode of `step` by the power method, or nothing if that does not converge.
template <class Step>
std::optional<Mode> dominant_mode(const PanelMap& map, const Step& step) {
  constexpr int kMostSteps = 30;
  constexpr double kSettled = 1e-6;
  Vector x(map.sweep.cols);
  std::fill_n(x.begin(), map.core, 1.0 / map.core);
  double last_change = HUGE_VAL;
  for (int count = 1; count <= kMostSteps; ++count) {
    std::fill(x.begin() + map.core, x.end(), 0);
    const Vector before = x;
    step(x);
    const double factor = std::accumulate(x.begin(), x.begin() + map.core, 0.0);
    if (!(factor > 0 && factor < 1)) break;
    double change = 0;
    for (Index v = 0; v < map.core; ++v) change += std::abs((x[v] /= factor) - before[v]);
    if (change < kSettled) return Mode{factor, std::move(x)};
    const double rate = change / std::exchange(last_change, change);
    if (count > 3 && change * std::pow(rate, kMostSteps - count) > kSettled) break;
  }
  return {};
}

}  // namespace

bool start_without_slowest_mode(PanelMap& map) {
  if (map.core == 0) return false;
  const SparseMatrix& sweep = map.sweep;
  std::optional<Mode> right = dominant_mode(map, [&](Vector& x) {
    for (Index v = 0; v < map.core; ++v) {
      double sum = 0;
      for (Offset k = sweep.offsets[v]; k < sweep.offsets[v + 1]; ++k) {
        sum += sweep.values[k] * x[sweep.columns[k]];
      }
      x[v] = sum;
    }
  });
  if (!right) return false;
  // The power method on the transposed iteration gives the left eigenvector. The entries of x after
  // the unknowns then hold the weight of each input in the initial guess.
  const std::optional<Mode> left = dominant_mode(map, [&](Vector& x) {
    for (Index v = map.core - 1; v >= 0; --v) {
      const double own = std::exchange(x[v], 0);
      for (Offset k = sweep.offsets[v]; k < sweep.offsets[v + 1]; ++k) {
        x[sweep.columns[k]] += sweep.values[k] * own;
      }
    }
  });
  if (!left) return false;
  Vector& shape = right->entries;
  shape.resize(map.core);
  const double overlap = std::inner_product(shape.begin(), shape.end(), left->entries.begin(), 0.0);
  if (!(overlap > 0)) return false;
  for (double& value : shape) value /= overlap * (1 - left->factor);
  map.start_shape = std::move(shape);
  map.start_weights.assign(left->entries.begin() + map.unknowns, left->entries.end());
  return true;
}

}  // namespace fastalign
