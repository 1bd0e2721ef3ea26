#include "kernels/solvers/positions/walk_iterations.hpp"

#include "kernels/operations/passes.hpp"
#include "kernels/runtime/flush_denormals.hpp"
#include "kernels/runtime/parts.hpp"
#include "kernels/solvers/positions/slowest_mode.hpp"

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

/// Returns the factor by which one Chebyshev iteration shrinks the error.
double chebyshev_rate(double restart) {
  return (1 - restart) / (1 + std::sqrt(restart * (2 - restart)));
}

/// Returns the system's tolerance, raised if necessary to what rounding in `real` allows.
double tolerance_in(const RestartWalk& system, Element real) {
  return std::max(system.tolerance, real == Element::f64 ? 1e-12 : 1e-7);
}

/// The value to which an iteration converges, and the steps that it took.
struct Limit {
  Probe x;
  int steps = 0;
};

template <class Iteration>
Limit limit_of(Iteration iteration, const RestartWalk& system, Element real) {
  const double gain = 1 - chebyshev_rate(system.restart);
  const double settled =
      std::max(0.05 * tolerance_in(system, real) * gain, 2e-14 / std::sqrt(gain));
  const double most = system.walk.rows + 100 / gain;
  int steps = 0;
  for (Probe before;
       steps < most && (steps == 0 || !rows_agree(before, iteration.x, settled, real)); ++steps) {
    before = iteration.x;
    iteration.step();
  }
  return {std::move(iteration.x), steps};
}

/// Counts the steps needed to come within the tolerance of the limit, up to limit.steps.
template <class Iteration>
int steps_to(const Limit& limit, Iteration iteration, const RestartWalk& system, Element real) {
  const double tolerance = tolerance_in(system, real);
  int steps = 0;
  for (; steps < limit.steps && !rows_agree(iteration.x, limit.x, tolerance, real); ++steps) {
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
    const Parts parts(kMixes * system.walk.nonzeros());
    parts.split("chebyshev_probe", system.walk.rows, [&](Index begin, Index end, int) {
      for (Index row = begin; row < end; ++row) {
        const Mix sum = gather_row(system.walk, row, x);
        for (int m = 0; m < kMixes; ++m) {
          earlier[row][m] = weight * ((1 - system.restart) * sum[m] + constant[row][m]) +
                            (1 - weight) * earlier[row][m];
        }
      }
    });
    x.swap(earlier);
  }
};

/// Estimates, by the power method, the spectral radius of the Jacobi iteration on the random walk's
/// linear system, after Gaussian elimination has removed some of its unknowns.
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
  // The growth rate is measured over two steps, since the iterates oscillate on a bipartite graph.
  return totals.back() > 0 ? std::sqrt(totals.back() / totals[kSteps - 3]) : 0;
}

/// Returns the over-relaxation factor. It is a little above Young's optimum for bipartite graphs,
/// since that works well on real graphs.
double best_factor(const ReducedWalk& reduced, double restart) {
  const double gap = std::max(restart, 1 - contraction_of(reduced));
  return 1 + std::pow(chebyshev_rate(gap), 1.88);
}

SparseMatrix over_relaxed(const ReducedWalk& reduced, double factor) {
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

/// Writes the initial guess that `map` defines to x. Returns false if any row of the guess exceeds
/// `most_excess` times its converged value in `limit`, since rounding errors in so large a guess
/// would spoil the solution.
bool take_start(const PanelMap& map, const Limit& limit, double most_excess, Probe& x) {
  Mix sum{};
  for (Index a = 0; a < map.inputs; ++a) {
    for (int m = 0; m < kMixes; ++m) sum[m] += map.start_weights[a] * x[map.unknowns + a][m];
  }
  for (Index v = 0; v < map.core; ++v) {
    double excess = 0;
    for (int m = 0; m < kMixes; ++m) {
      x[v][m] = map.start_shape[v] * sum[m];
      excess += std::abs(x[v][m]) - most_excess * std::abs(limit.x[v][m]);
    }
    if (excess > 0) return false;
  }
  return true;
}

}  // namespace

PanelMap relaxation_for(const RestartWalk& system, Element real) {
  const Index nodes = system.walk.rows;
  const ReducedWalk reduced = reduce(system);
  PanelMap map;
  map.sweep = over_relaxed(reduced, best_factor(reduced, system.restart));
  map.unknowns = map.sweep.rows;
  map.core = reduced.core;
  map.inputs = static_cast<Index>(system.sources.size());
  map.output = {nodes, map.sweep.cols, std::vector<Offset>(nodes + 1), reduced.unknown_of,
                std::vector<double>(nodes, 1)};
  std::iota(map.output.offsets.begin(), map.output.offsets.end(), 0);

  // Only the unknowns that are solved iteratively are tested for convergence. Those removed by
  // Gaussian elimination are positive combinations of them, and so are just as accurate.
  Probe start = random_mixes(map.inputs);
  start.insert(start.begin(), map.unknowns, Mix{});
  const FlushDenormals flush;
  Limit limit = limit_of(RelaxationProbe{map, start}, system, real);
  map.sweeps = limit.steps = steps_to(limit, RelaxationProbe{map, start}, system, real);

  // With fewer anchors than this, looking for a better initial guess takes longer than it saves.
  constexpr Index kFewestInputs = 128;
  if (map.inputs < kFewestInputs) return map;

  // The loop below tries an initial guess with no error along the slowest-decaying eigenvector. The
  // remaining error needs little over-relaxation, so only factors near 1 are tried.
  const double most_excess = tolerance_in(system, real) / (real == Element::f64 ? 1e-15 : 5e-7);
  for (const double factor : {1.08, 1.15}) {
    PanelMap deflated = map;
    deflated.sweep = over_relaxed(reduced, factor);
    if (!start_without_slowest_mode(deflated) || !take_start(deflated, limit, most_excess, start))
      break;
    deflated.sweeps = steps_to(limit, RelaxationProbe{deflated, start}, system, real);
    if (deflated.sweeps >= map.sweeps) break;
    map = std::move(deflated);
  }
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
  const FlushDenormals flush;
  const ChebyshevProbe probe{system, constant};
  std::vector<double> weights(steps_to(limit_of(probe, system, real), probe, system, real));
  double weight = kChebyshevSeed;
  for (double& next : weights) next = weight = next_chebyshev_weight(weight, system.restart);
  return weights;
}

}  // namespace fastalign
