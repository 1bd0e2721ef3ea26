#include "pipeline/oracle.hpp"
#include "pipeline/problems.hpp"

#include "pipeline/metrics/metrics.hpp"
#include "support/errors.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <numeric>

namespace fastalign::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

class Seeded : public ::testing::TestWithParam<unsigned> {
 protected:
  static Problem seeded_problem() {
    Random random(GetParam());
    const auto size = [&] { return static_cast<Index>(20 + random.below(70)); };
    const Index n1 = size();
    const Problem problem = awkward_problem(n1, size(), GetParam());
    return GetParam() % 2 == 0 ? problem : with_attributes(problem, 6, 0.5);
  }
};

/// Renumbers the graph's nodes at random, and returns each node's new number.
std::vector<Index> relabel(Graph& graph, Random& random) {
  std::vector<Index> order(graph.nodes());
  std::iota(order.begin(), order.end(), 0);
  random.shuffle(order);
  graph.adjacency = permuted(graph.adjacency, order);
  const Attributes old = graph.attributes;
  auto next = graph.attributes.values.begin();
  for (const Offset node : order) {
    next = std::copy_n(old.values.begin() + node * old.width, old.width, next);
  }
  return inverse_permutation(order);
}

TEST_P(Seeded, RelabellingTheNodesPermutesThePlan) {
  const Problem problem = seeded_problem();
  Problem relabelled = problem;
  Random random(GetParam(), 1);
  const std::vector<Index> row_of = relabel(relabelled.graph1, random);
  const std::vector<Index> column_of = relabel(relabelled.graph2, random);
  for (NodePair& pair : relabelled.anchors) pair = {row_of[pair.node1], column_of[pair.node2]};

  for (const Configuration& c : configurations()) {
    const Parameters parameters = for_precision({}, c.precision);
    const Matrix plan = entries_of(align(problem, parameters, c).plan);
    const Plan other = align(relabelled, parameters, c).plan;
    Matrix restored = plan;
    for (Index i = 0; i < other.rows(); ++i) {
      for (Index j = 0; j < other.cols(); ++j) restored[i][j] = other.at(row_of[i], column_of[j]);
    }
    EXPECT_LE(l1_distance(plan, restored), bound_for(c.precision)) << describe(c);
  }
}

TEST_P(Seeded, RowsHoldEqualMassAndARepeatGivesTheSameBits) {
  const Problem problem = seeded_problem();
  for (const Configuration& c : configurations()) {
    const Matrix plan = entries_of(align(problem, fixed_schedule(), c).plan);
    const double tolerance = c.precision == Precision::mixed ? 5e-3 : 1e-5;
    for (const std::vector<double>& row : plan) {
      ASSERT_THAT(row, ::testing::Each(::testing::Ge(0))) << describe(c);
      ASSERT_NEAR(std::reduce(row.begin(), row.end()) * problem.graph1.nodes(), 1, tolerance)
          << describe(c);
    }
    // cuSPARSE does not promise the order of its sums, so its results need not repeat exactly.
    if (c.device == Device::cuda && c.products == Products::library) continue;
    EXPECT_EQ(plan, entries_of(align(problem, fixed_schedule(), c).plan)) << describe(c);
  }
}

INSTANTIATE_TEST_SUITE_P(Properties, Seeded, ::testing::Range(0U, 4U));

/// Returns a small problem of random sizes, density and spread of weights. Graph 2 may be a noisy
/// copy of graph 1.
Problem any_small_problem(unsigned seed) {
  Random random(seed, 2);
  const auto below = [&](Index bound) { return static_cast<Index>(random.below(bound)); };
  const Index n1 = 2 + below(45);
  const bool is_copy = below(2) == 0;
  const Index n2 = is_copy ? n1 : 2 + below(45);
  const double spread = 3.0 * below(3);
  const auto edges_among = [&](Index nodes) {
    std::vector<Edge> edges(nodes / 2 + below(4 * nodes));
    for (Edge& edge : edges)
      edge = {below(nodes), below(nodes), std::exp(spread * random.fraction())};
    return edges;
  };
  const std::vector<Edge> first = edges_among(n1);
  const std::vector<Edge> second =
      is_copy ? std::vector(first.begin() + below(2), first.end()) : edges_among(n2);
  Problem problem{make_graph(n1, first), make_graph(n2, second), {}, {}};
  for (Index node = below(std::min(n1, n2) / 3 + 1); node >= 0; --node)
    problem.anchors.push_back({node, node});
  return problem;
}

TEST(MixedPrecision, StaysWithinItsBoundOnSmallProblems) {
  for (unsigned seed = 0; seed < 200; ++seed) {
    Problem problem = any_small_problem(seed);
    if (seed % 2 == 1) problem = with_attributes(problem, static_cast<Index>(2 + seed % 7), 0.7);
    const auto plan_in = [&](Precision precision) {
      Configuration configuration;
      configuration.precision = precision;
      return entries_of(align(problem, for_precision({}, precision), configuration).plan);
    };
    EXPECT_LE(l1_distance(plan_in(Precision::mixed), plan_in(Precision::f64)),
              bound_for(Precision::mixed))
        << seed;
  }
}

TEST(Properties, TwinsTieToTheLastBit) {
  // Nodes 5 and 30 are leaves of one node; 12 and 25 are joined, and share their other neighbours.
  std::vector<SparseEntry> edges{{5, 1}, {30, 1}, {12, 25}};
  for (Index node = 0; node < 30; ++node) {
    if (node == 5 || node == 12 || node == 25) continue;
    edges.push_back({node, node * node % 5});
    if (node % 4 == 2) edges.insert(edges.end(), {{node, 12}, {node, 25}});
  }
  const SparseMatrix graph = undirected(31, edges);
  for (const Precision precision : {Precision::f32, Precision::f64, Precision::mixed}) {
    const Plan plan = align(problem_of(graph, graph, {{0, 0}, {2, 2}, {9, 9}}), {},
                            {Products::blocked, true, precision, Device::cpu, {}})
                          .plan;
    for (Index i = 0; i < plan.rows(); ++i) {
      EXPECT_EQ(plan.at(i, 5), plan.at(i, 30));
      EXPECT_EQ(plan.at(i, 12), plan.at(i, 25));
    }
  }
}

TEST(Properties, PositionSimilarityBySolvingEqualsThatByBlas) {
  // The graphs are so sparse and have so many anchors that the aligner gets R1 R2ᵀ by solving the
  // PageRank equations for further right-hand sides, which is cheaper here than GEMM.
  const Problem problem = awkward_problem(1000, 1100, 8);
  Parameters parameters = fixed_schedule();
  parameters.outer = 2;
  const Alignment solved = align(problem, parameters);
  const Alignment multiplied =
      align(problem, parameters, {baseline_products(), true, Precision::f32, Device::cpu, {}});
  const auto node_cost_flops = [](const Alignment& result) {
    return std::find_if(result.steps.begin(), result.steps.end(),
                        [](const Step& step) { return step.name == "node_cost"; })
        ->flops;
  };
  EXPECT_LT(4 * node_cost_flops(solved), node_cost_flops(multiplied));
  EXPECT_LE(l1_distance(entries_of(solved.plan), entries_of(multiplied.plan)), 1e-3);
}

TEST(Align, ReportsEachIterationAndStopsAtTheTolerance) {
  const Problem problem = awkward_problem(30, 26, 9);
  Matrix previous(30, std::vector<double>(26, 1.0 / (30 * 26)));
  std::vector<double> fractions;
  Observer observer;
  observer.on_progress = [&](const Progress& progress) { fractions.push_back(progress.fraction); };
  observer.on_iteration = [&](int, double change, const Plan& plan) {
    EXPECT_NEAR(change, l1_distance(previous, entries_of(plan)), 1e-5);
    previous = entries_of(plan);
  };
  const Alignment result = align(problem, fixed_schedule(), {}, observer);
  EXPECT_EQ(previous, entries_of(result.plan));
  EXPECT_TRUE(std::is_sorted(fractions.begin(), fractions.end()));
  EXPECT_EQ(fractions.back(), 1);
  const PhaseSeconds& seconds = result.seconds;
  EXPECT_NEAR(seconds.total, seconds.fixed_cost + seconds.cost_update + seconds.sinkhorn, 1e-9);

  ASSERT_EQ(result.changes.size(), 10U);
  Parameters early;
  early.tolerance = (result.changes[2] + result.changes[3]) / 2;
  EXPECT_EQ(align(problem, early).changes.size(), 4U);
}

TEST(Align, StopsWhenTheObserverThrows) {
  Observer observer;
  observer.on_iteration = [](int, double, const Plan&) { throw std::domain_error("stop"); };
  EXPECT_THROW(align(awkward_problem(9, 9, 1), fixed_schedule(), {}, observer), std::domain_error);
}

TEST(Align, NamesWhatIsWrongWithItsInput) {
  const auto expect_refusal = [](const char* words, const auto& spoil) {
    Problem problem = awkward_problem(9, 9, 1);
    Parameters parameters = fixed_schedule();
    Configuration configuration;
    spoil(problem, parameters, configuration);
    EXPECT_THAT([&] { align(problem, parameters, configuration); },
                ThrowsMessage<InputError>(HasSubstr(words)));
  };
  expect_refusal("graph 2 is empty", [](Problem& p, auto&, auto&) { p.graph2 = {}; });
  expect_refusal("both '0' and '1'", [](Problem& p, auto&, auto&) { p.anchors.push_back({0, 1}); });
  expect_refusal("(1, 9) is outside", [](Problem& p, auto&, auto&) {
    p.anchors.push_back({1, 9});
  });
  expect_refusal("symmetric", [](Problem& p, auto&, auto&) {
    p.graph1.adjacency = from_entries(9, 9, {{0, 1}}, Duplicates::sum);
  });
  expect_refusal("unequal widths", [](Problem& p, auto&, auto&) {
    p.graph1.attributes = {1, std::vector<double>(9)};
  });
  expect_refusal("beta is 0", [](auto&, Parameters& p, auto&) { p.beta = 0; });
  expect_refusal("gamma is nan", [](auto&, Parameters& p, auto&) { p.gamma = std::nan(""); });
  expect_refusal("block width 12",
                 [](auto&, auto&, Configuration& c) { c.tuning.block_width = 12; });
  expect_refusal("needs blocked products", [](auto&, auto&, Configuration& c) {
    c = {Products::dense, true, Precision::mixed, Device::cpu, {}};
  });
  expect_refusal("TB of memory, but only", [](Problem& p, auto&, auto&) {
    p.graph1.adjacency = p.graph2.adjacency = grid(1, 400'000);
  });
}

}  // namespace
}  // namespace fastalign::testing
