#include "experiments/data/generators.hpp"
#include "pipeline/problem/anchors.hpp"
#include "support/errors.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

namespace fastalign {
namespace {

/// Computes an FNV-1a hash that consumes whole integers rather than bytes.
struct Checksum {
  std::uint64_t value = 0xCBF29CE484222325;

  void add(std::uint64_t number) { value = (value ^ number) * 0x100000001B3; }
  Checksum& add(const Graph& graph) {
    for (const Offset offset : graph.adjacency.offsets) add(offset);
    for (const Index column : graph.adjacency.columns) add(column);
    return *this;
  }
  Checksum& add(const std::vector<NodePair>& pairs) {
    for (const auto [node1, node2] : pairs) add(Offset{node1} << 32U | node2);
    return *this;
  }
};

Offset largest_degree(const Graph& graph) {
  Offset most = 0;
  for (Index node = 0; node < graph.nodes(); ++node) {
    most = std::max(most, graph.adjacency.row_length(node));
  }
  return most;
}

std::vector<NodePair> diagonal(Index count) {
  std::vector<NodePair> pairs(count);
  for (Index node = 0; node < count; ++node) pairs[node] = {node, node};
  return pairs;
}

// Stored benchmark results identify a graph by its size and seed, so these checksums must never
// change.
TEST(Generators, GiveTheSameGraphsOnEveryPlatform) {
  const Graph base = erdos_renyi(500, 10, 1);
  const Problem pair = noisy_pair(base, 2);
  EXPECT_EQ(Checksum().add(base).value, 9807480716396396069U);
  EXPECT_EQ(Checksum().add(power_law(500, 10, 1)).value, 1841768255532959767U);
  EXPECT_EQ(Checksum().add(pair.graph1).add(pair.graph2).add(pair.truth).add(pair.anchors).value,
            11928603896251047643U);
  EXPECT_NE(Checksum().add(erdos_renyi(500, 10, 2)).value, Checksum().add(base).value);
}

TEST(Generators, HaveTheDegreeAskedFor) {
  const Graph even = erdos_renyi(2000, 10, 0);
  const Graph skewed = power_law(2000, 10, 0);
  EXPECT_EQ(even.adjacency.nonzeros(), 20000);
  EXPECT_EQ(skewed.edges(), 10000);
  EXPECT_GT(largest_degree(skewed), 5 * largest_degree(even));
  EXPECT_EQ(erdos_renyi(5, 100, 0).edges(), 10);
  EXPECT_EQ(power_law(1, 10, 0).edges(), 0);
  EXPECT_THROW(erdos_renyi(0, 10, 0), InputError);
  EXPECT_THROW(erdos_renyi(5, NAN, 0), InputError);
}

TEST(NoisyPair, GraphTwoIsPartOfGraphOneUnderTheTruth) {
  Graph base = erdos_renyi(200, 10, 0);
  base.attributes.width = 1;
  for (Index node = 0; node < 200; ++node) base.attributes.values.push_back(node);
  const Problem pair = noisy_pair(base, 0);
  EXPECT_EQ(pair.graph1.edges(), 1100);
  EXPECT_EQ(pair.graph2.edges(), 850);
  EXPECT_EQ(pair.anchors.size(), 40U);
  EXPECT_EQ(test_pairs(pair).size(), 160U);
  EXPECT_NE(pair.truth, diagonal(200));

  std::vector<Index> image;
  for (const auto [node1, node2] : pair.truth) {
    image.push_back(node2);
    EXPECT_EQ(pair.graph2.attributes.values[node2], node1);
  }
  const SparseMatrix& whole = pair.graph1.adjacency;
  const SparseMatrix part = permuted(pair.graph2.adjacency, image);
  const auto start = [](const SparseMatrix& a, Index row) {
    return a.columns.begin() + a.offsets[row];
  };
  for (Index row = 0; row < 200; ++row) {
    EXPECT_TRUE(std::includes(start(whole, row), start(whole, row + 1), start(part, row),
                              start(part, row + 1)));
  }
}

TEST(DrawAnchors, TakesTheShareRoundedDownButAtLeastOne) {
  EXPECT_EQ(draw_anchors(diagonal(100), 0.29, 0).size(), 29U);
  EXPECT_EQ(draw_anchors(diagonal(14), 0.2, 0).size(), 2U);
  EXPECT_EQ(draw_anchors(diagonal(3), 0.2, 0).size(), 1U);
  EXPECT_EQ(draw_anchors(diagonal(3), 0, 0).size(), 0U);
  EXPECT_EQ(draw_anchors(diagonal(3), 1, 0), diagonal(3));
  EXPECT_THROW(draw_anchors(diagonal(3), 1.5, 0), InputError);
  EXPECT_THROW(draw_anchors(diagonal(3), NAN, 0), InputError);
}

TEST(DrawAnchors, DependsOnTheSeedAndNotOnOrderOrRepeats) {
  const std::vector<NodePair> truth = diagonal(100);
  std::vector<NodePair> untidy(truth.rbegin(), truth.rend());
  untidy.push_back(truth[7]);
  EXPECT_EQ(draw_anchors(untidy, 0.2, 5), draw_anchors(truth, 0.2, 5));
  EXPECT_NE(draw_anchors(truth, 0.2, 6), draw_anchors(truth, 0.2, 5));
}

TEST(DrawAnchors, AnchorsNoNodeTwice) {
  EXPECT_EQ(draw_anchors({{0, 0}, {0, 1}, {1, 2}, {2, 2}}, 1, 0).size(), 2U);
}

TEST(IndependentPair, HasNoIsolatedNodeAndNothingToFind) {
  const Problem problem = independent_pair(2000, 2, 0);
  for (const Graph* graph : {&problem.graph1, &problem.graph2}) {
    for (Index node = 0; node < 2000; ++node) ASSERT_GT(graph->adjacency.row_length(node), 0);
    // At average degree 2, about e⁻² of the nodes (270) start isolated, and each then gets 1.5
    // edges on average.
    EXPECT_NEAR(static_cast<double>(graph->edges()), 2000 + 1.5 * 270, 80);
  }
  EXPECT_NE(problem.graph1.adjacency.offsets, problem.graph2.adjacency.offsets);
  EXPECT_EQ(problem.anchors.size(), 200U);
  EXPECT_TRUE(test_pairs(problem).empty());
}

}  // namespace
}  // namespace fastalign
