#include "graphs.hpp"

#include "kernels/registry/cases.hpp"
#include "kernels/solvers/positions/walk_iterations.hpp"

#include <gtest/gtest.h>

namespace fastalign::testing {
namespace {

/// Returns a random walk with restart on a random graph of 600 nodes and degree 10, with a path of
/// `tail` more nodes attached.
RestartWalk walk_on_random_graph(Index tail, double tolerance) {
  constexpr Index kCore = 600;
  std::vector<SparseEntry> edges(Offset{5} * kCore);
  for (Index k = 0; k < 5 * kCore; ++k) {
    edges[k] = {k / 5, static_cast<Index>(registry::noise(k, 0, 0) * kCore)};
  }
  for (Index node = kCore; node < kCore + tail; ++node) edges.push_back({node, node - 1});
  RestartWalk system{row_normalized(undirected(kCore + tail, edges)), {}, 0.15, tolerance, {}};
  for (Index source = 0; source < kCore; source += 4) system.sources.push_back(source);
  return system;
}

TEST(SlowestMode, IsLeftOutOnARandomGraphAndNotOnAGrid) {
  const PanelMap random = relaxation_for(walk_on_random_graph(0, 1e-5), Element::f32);
  EXPECT_EQ(random.start_shape.size(), random.core);
  EXPECT_LE(random.sweeps, 11);
  RestartWalk lattice = walk_on_random_graph(0, 1e-5);
  lattice.walk = row_normalized(grid(20, 30));
  EXPECT_TRUE(relaxation_for(lattice, Element::f32).start_shape.empty());
}

TEST(SlowestMode, LeavesEveryRowWithinTheTolerance) {
  for (const Precision precision : {Precision::f32, Precision::f64}) {
    for (const Index tail : {0, 40}) {
      const RestartWalk system =
          walk_on_random_graph(tail, precision == Precision::f64 ? 1e-10 : 1e-5);
      Configuration configuration;
      configuration.precision = precision;
      Workspace workspace;
      const DenseMatrix rows = solve_positions(system, configuration, workspace).features.rows;
      const auto expected = [&](Index i) {
        return reference::unit_row(reference::position_row(system, i));
      };
      EXPECT_EQ(registry::compare_matrix(rows, expected, {0, system.tolerance}), "") << tail;
    }
  }
}

}  // namespace
}  // namespace fastalign::testing
