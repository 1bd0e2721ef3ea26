#include "pipeline/oracle.hpp"
#include "pipeline/problems.hpp"

#include "support/errors.hpp"

#include <gmock/gmock.h>

namespace fastalign::testing {
namespace {

/// Returns a graph with many symmetries: a small random graph, to whose nodes copies of small trees
/// and cliques are attached, with weights and self-loops. Some copies differ in one weight or
/// attribute, and the last nodes are isolated.
Graph symmetric_graph(Random& random, Index width) {
  constexpr Index kCore = 12;
  const auto draw = [&](Index count) { return static_cast<Index>(random.below(count)); };
  std::vector<Edge> edges;
  std::vector<Index> kinds;
  for (Index node = 0; node < kCore; ++node) {
    edges.push_back({node, draw(kCore), 1.0 + draw(3)});
    kinds.push_back(draw(3));
  }
  for (int branch = 0; branch < 6; ++branch) {
    const Index root = draw(kCore);
    const Index size = 1 + draw(4);
    const Index copies = 2 + draw(3);
    const auto first = static_cast<Index>(kinds.size());
    for (Index node = 0; node < size; ++node) {
      const Index parent = draw(node + 1) - 1;
      const double weight = 0.5 * (1 + draw(4));
      const Index extra = draw(4);
      const Index kind = draw(3);
      for (Index copy = 0; copy < copies; ++copy) {
        const auto copy_of = [&](Index which) { return first + which * copies + copy; };
        const Index own = copy_of(node);
        edges.push_back({own, parent < 0 ? root : copy_of(parent), draw(20) == 0 ? 7 : weight});
        if (extra == 0) edges.push_back({own, own, weight});
        for (Index other = 1; extra == 1 && other <= copy; ++other) {
          edges.push_back({own, own - other});
        }
        kinds.push_back(draw(20) == 0 ? kind + 1 : kind);
      }
    }
  }
  kinds.insert(kinds.end(), {0, 0, 0, 1, 1});
  Graph graph = make_graph(static_cast<Index>(kinds.size()), edges);
  graph.attributes.width = width;
  for (const Index kind : kinds) {
    for (Index k = 0; k < width; ++k) graph.attributes.values.push_back(kind * (k + 1) % 4);
  }
  return graph;
}

class WithTwins : public ::testing::TestWithParam<unsigned> {};

TEST_P(WithTwins, ClassesGiveThePlanAndTheChangesOfNodes) {
  Random random(GetParam());
  const Index width = GetParam() % 2 == 0 ? 0 : 3;
  Problem problem;
  problem.graph1 = symmetric_graph(random, width);
  problem.graph2 = symmetric_graph(random, width);
  problem.anchors = {{0, 1}, {3, 3}, {7, 2}, {13, 14}};
  // The reference run uses f64. In f32, BLAS may round the rows of two indistinguishable nodes
  // differently, and the iterations magnify that.
  Configuration exact = on_tested_device();
  exact.precision = Precision::f64;
  exact.classes = Classes::off;
  const Alignment nodes = align(problem, for_precision({}, exact.precision), exact);
  for (Configuration c : configurations()) {
    const Parameters parameters = for_precision({}, c.precision);
    c.classes = Classes::on;
    const Alignment classes = align(problem, parameters, c);
    EXPECT_EQ(nodes.classes1, 0);
    EXPECT_LT(classes.classes1, problem.graph1.nodes() - 5);
    EXPECT_LT(classes.classes2, problem.graph2.nodes() - 5);
    const double bound = bound_for(c.precision);
    EXPECT_LE(l1_distance(entries_of(classes.plan), entries_of(nodes.plan)), bound) << describe(c);
    EXPECT_THAT(classes.changes, ::testing::Pointwise(::testing::DoubleNear(bound), nodes.changes))
        << describe(c);
  }
}

INSTANTIATE_TEST_SUITE_P(Properties, WithTwins, ::testing::Range(0U, 6U));

TEST(Classes, AreTheDefaultForFusedBlockedProductsAlone) {
  const Problem problem = problem_of(grid(1, 9), grid(1, 7), {{4, 3}});
  for (const Configuration& c : configurations()) {
    const Alignment result = align(problem, fixed_schedule(), c);
    const bool ours = c.products == Products::blocked && c.fusion;
    EXPECT_EQ(result.classes1, ours ? 5 : 0) << describe(c);
    EXPECT_EQ(result.classes2, ours ? 4 : 0) << describe(c);
  }
}

TEST(Classes, AlignWhatNoMemoryCouldHoldAsNodes) {
  constexpr Index kNodes = 1'000'000;
  const Graph graph = make_graph(kNodes, {{0, 1}, {1, 2}});
  const Problem problem{graph, graph, {{0, 0}}, {}};
  EXPECT_EQ(solved_size(problem, {}).nodes2, 4);
  const Plan plan = align(problem, fixed_schedule()).plan;
  EXPECT_EQ(plan.cols(), kNodes);
  if (plan.holds(1)) {
    EXPECT_GT(plan.at(1, 1), plan.at(1, kNodes - 1));
  }
  Configuration without;
  without.classes = Classes::off;
  EXPECT_THAT([&] { align(problem, fixed_schedule(), without); },
              ::testing::ThrowsMessage<InputError>(::testing::HasSubstr("TB of memory, but only")));
}

}  // namespace
}  // namespace fastalign::testing
