#include <fastalign/kernels/positions/walk_iterations.hpp>

#include <fastalign/kernels/passes/passes.hpp>
#include <fastalign/kernels/runtime/flush_denormals.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <random>

namespace fastalign {
namespace {

constexpr int kMixes = 8;
using Mix = std::array<double, kMixes>;
using Probe = std::vector<Mix>;

Probe random_mixes(std::size_t count) {
  std::mt19937 engine(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): every run must count alike
  Probe mixes(count);
  for (Mix& mix : mixes) {
    for (double& value : mix) value = static_cast<double>(engine()) * 0x1p-31 - 1;
  }
  return mixes;
}

Mix gather_row(const SparseMatrix& matrix, Index row, const Probe& x) {
  Mix sum{};
  for (Offset k = matrix.offsets[row]; k < matrix.offsets[row + 1]; ++k) {
    for (int m = 0; m < kMixes; ++m) sum[m] += matrix.values[k] * x[matrix.columns[k]][m];
  }
  return sum;
}

bool rows_agree(const Probe& x, const Probe& reference, double tolerance, Element real) {
  return std::equal(x.begin(), x.end(), reference.begin(), [&](const Mix& a, const Mix& b) {
    double difference = 0;
    double length = 0;
    for (int m = 0; m < kMixes; ++m) {
      difference += std::abs(a[m] - b[m]);
      length += std::abs(b[m]);
    }
    return difference <= tolerance * length || length + difference < shortest_row(real);
  });
}

/// How much of the error an iteration of the Chebyshev method leaves.
double chebyshev_rate(double restart) {
  return (1 - restart) / (1 + std::sqrt(restart * (2 - restart)));
}

/// Runs a copy of the iteration until it settles, then counts the steps to come near that result.
template <class Iteration>
int steps_needed(Iteration iteration, const RestartWalk& system, Element real) {
  const FlushDenormals flush;
  // Below these, rounding decides the error.
  const double tolerance = std::max(system.tolerance, real == Element::f64 ? 1e-12 : 1e-7);
  const double gain = 1 - chebyshev_rate(system.restart);
  const double settled = std::max(0.05 * tolerance * gain, 2e-14 / std::sqrt(gain));
  const double most = system.walk.rows + 100 / gain;

  Iteration ahead = iteration;
  int limit = 0;
  for (Probe before; limit < most && (limit == 0 || !rows_agree(before, ahead.x, settled, real));
       ++limit) {
    before = ahead.x;
    ahead.step();
  }
  int steps = 0;
  for (; steps < limit && !rows_agree(iteration.x, ahead.x, tolerance, real); ++steps) {
    iteration.step();
  }
  return steps;
}

struct RelaxationProbe {
  const PanelMap& map;
  Probe x;

  void step() {
    for (Index row = 0; row < map.core; ++row) x[row] = gather_row(map.sweep, row, x);
  }
};

double next_chebyshev_weight(double weight, double restart) {
  return 1 / (1 - (1 - restart) * (1 - restart) * weight / 4);
}

constexpr double kChebyshevSeed = 2;

struct ChebyshevProbe {
  const RestartWalk& system;
  const Probe& constant;
  Probe x = constant;
  Probe earlier = Probe(x.size());
  double weight = kChebyshevSeed;

  void step() {
    weight = next_chebyshev_weight(weight, system.restart);
    for (Index row = 0; row < system.walk.rows; ++row) {
      const Mix sum = gather_row(system.walk, row, x);
      for (int m = 0; m < kMixes; ++m) {
        earlier[row][m] = weight * ((1 - system.restart) * sum[m] + constant[row][m]) +
                          (1 - weight) * earlier[row][m];
      }
    }
    x.swap(earlier);
  }
};

/// The spectral radius of the core's equations, roughly, by the power method.
double contraction_of(const ReducedWalk& reduced) {
  constexpr int kSteps = 12;
  const SparseMatrix& equations = reduced.equations;
  std::vector<double> x(equations.cols);
  std::fill_n(x.begin(), reduced.core, 1);
  std::vector<double> totals;
  for (int step = 0; step < kSteps; ++step) {
    std::vector<double> next(x.size());
    for (Index row = 0; row < reduced.core; ++row) {
      for (Offset k = equations.offsets[row]; k < equations.offsets[row + 1]; ++k) {
        next[row] += equations.values[k] * x[equations.columns[k]];
      }
    }
    x.swap(next);
    totals.push_back(std::accumulate(x.begin(), x.end(), 0.0));
  }
  // Over two steps, since a bipartite graph alternates.
  return totals.back() > 0 ? std::sqrt(totals.back() / totals[kSteps - 3]) : 0;
}

SparseMatrix over_relaxed(const ReducedWalk& reduced, double restart) {
  // Young's best factor for bipartite graphs, and a little more, which suits real ones.
  const double gap = std::max(restart, 1 - contraction_of(reduced));
  const double factor = 1 + std::pow(chebyshev_rate(gap), 1.88);
  const SparseMatrix& equations = reduced.equations;
  std::vector<SparseEntry> entries;
  for (Index row = 0; row < equations.rows; ++row) {
    const double weight = row < reduced.core ? factor : 1;
    entries.push_back({row, row, 1 - weight});
    for (Offset k = equations.offsets[row]; k < equations.offsets[row + 1]; ++k) {
      entries.push_back({row, equations.columns[k], weight * equations.values[k]});
    }
  }
  return from_entries(equations.rows, equations.cols, entries, Duplicates::sum);
}

}  // namespace

PanelMap relaxation_for(const RestartWalk& system, Element real) {
  const Index nodes = system.walk.rows;
  const ReducedWalk reduced = reduce(system);
  PanelMap map;
  map.sweep = over_relaxed(reduced, system.restart);
  map.unknowns = map.sweep.rows;
  map.core = reduced.core;
  map.inputs = static_cast<Index>(system.sources.size());
  map.output = {nodes, map.sweep.cols, std::vector<Offset>(nodes + 1), reduced.unknown_of,
                std::vector<double>(nodes, 1)};
  std::iota(map.output.offsets.begin(), map.output.offsets.end(), 0);

  // The other rows are positive sums of those of the core, and so are as accurate.
  Probe start = random_mixes(map.inputs);
  start.insert(start.begin(), map.unknowns, Mix{});
  map.sweeps = steps_needed(RelaxationProbe{map, start}, system, real);
  return map;
}

std::vector<double> chebyshev_weights(const RestartWalk& system, Element real) {
  const Probe mixes = random_mixes(system.sources.size());
  Probe constant(system.walk.rows);
  for (std::size_t a = 0; a < mixes.size(); ++a) {
    for (int m = 0; m < kMixes; ++m) {
      constant[system.sources[a]][m] += system.restart * kSourceScale * mixes[a][m];
    }
  }
  std::vector<double> weights(steps_needed(ChebyshevProbe{system, constant}, system, real));
  double weight = kChebyshevSeed;
  for (double& next : weights) next = weight = next_chebyshev_weight(weight, system.restart);
  return weights;
}

}  // namespace fastalign
