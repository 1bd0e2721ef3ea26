#include "graphs.hpp"

#include "kernels/data/ordering.hpp"
#include "kernels/data/possible_twins.hpp"
#include "kernels/registry/reference.hpp"
#include "kernels/runtime/runtime.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>
#include <set>

namespace fastalign::testing {
namespace {

using ::testing::DoubleEq;
using ::testing::ElementsAre;

TEST(SparseMatrix, MergesDuplicatesAndDropsZeros) {
  const std::vector<SparseEntry> entries{{1, 2, 3}, {0, 1, 0}, {1, 0, 1}, {1, 2, 5}};
  const SparseMatrix largest = from_entries(2, 3, entries, Duplicates::largest);
  EXPECT_THAT(largest.offsets, ElementsAre(0, 0, 2));
  EXPECT_THAT(largest.columns, ElementsAre(0, 2));
  EXPECT_THAT(largest.values, ElementsAre(1, 5));
  EXPECT_THAT(from_entries(2, 3, entries, Duplicates::sum).values, ElementsAre(1, 8));
}

TEST(SparseMatrix, NormalisesRowsWhoseSumOverflows) {
  const double huge = std::numeric_limits<double>::max();
  const SparseMatrix walk = row_normalized(undirected(4, {{0, 1, huge}, {0, 2, huge / 3}}));
  EXPECT_THAT(walk.values, ElementsAre(DoubleEq(0.75), DoubleEq(0.25), 1, 1));
  EXPECT_EQ(walk.row_length(3), 0);
}

TEST(Ordering, KeepsShuffledCliquesTogether) {
  constexpr Index kCliques = 9;
  constexpr Index kNodes = 6 * kCliques;
  std::vector<SparseEntry> edges;
  for (Index node = 0; node < kNodes; ++node) {
    for (Index mate = node + kCliques; mate < kNodes; mate += kCliques)
      edges.push_back({node, mate});
    if (node + 1 < kCliques) edges.push_back({node, node + 1});
  }
  const std::vector<Index> order = locality_order(undirected(kNodes, edges));
  for (Index k = 0; k < kNodes; ++k) EXPECT_EQ(order[k] % kCliques, order[k - k % 6] % kCliques);
}

TEST(Ordering, IsAPermutation) {
  std::vector<Index> order = locality_order(awkward_graph(200, 1));
  std::sort(order.begin(), order.end());
  std::vector<Index> all(200);
  std::iota(all.begin(), all.end(), 0);
  EXPECT_EQ(order, all);
}

TEST(Twins, AreMirrorImagesUntilAColourOrAWeightTellsThemApart) {
  const std::vector<Index> mirrored = twin_classes(grid(1, 5), {0, 0, 7, 0, 0});
  EXPECT_EQ(mirrored[0], mirrored[4]);
  EXPECT_EQ(mirrored[1], mirrored[3]);
  EXPECT_NE(mirrored[0], mirrored[1]);
  EXPECT_THAT(twin_classes(grid(1, 5), {7, 0, 0, 0, 0}),
              ::testing::UnorderedElementsAre(0, 1, 2, 3, 4));
  EXPECT_THAT(twin_classes(undirected(3, {{0, 1, 1}, {1, 2, 2}}), {0, 0, 0}),
              ::testing::UnorderedElementsAre(0, 1, 2));
}

TEST(Twins, AreFoundAtBothEndsOfALongPath) {
  constexpr Index kNodes = 300'001;
  const std::vector<Index> classes =
      twin_classes(grid(1, kNodes), std::vector<std::uint64_t>(kNodes));
  EXPECT_TRUE(std::equal(classes.begin(), classes.end(), classes.rbegin()));
  EXPECT_EQ(std::set(classes.begin(), classes.end()).size(), kNodes / 2 + 1);
}

/// Computes colour refinement naively as a reference, comparing full multisets instead of hashes.
std::vector<std::size_t> plainly_refined(const SparseMatrix& graph) {
  std::vector<std::size_t> colours(graph.rows);
  for (Index round = 0; round < graph.rows; ++round) {
    std::map<std::multiset<std::pair<std::size_t, double>>, std::size_t> names;
    std::vector<std::size_t> next;
    for (Index i = 0; i < graph.rows; ++i) {
      std::multiset<std::pair<std::size_t, double>> key{{colours[i], -1}};
      for (Offset k = graph.offsets[i]; k < graph.offsets[i + 1]; ++k) {
        key.emplace(colours[graph.columns[k]], graph.values[k]);
      }
      next.push_back(names.emplace(key, names.size()).first->second);
    }
    colours = next;
  }
  return colours;
}

TEST(Twins, AreThoseOfPlainColourRefinement) {
  constexpr Index kNodes = 40;
  for (unsigned seed = 0; seed < 200; ++seed) {
    std::mt19937 random(seed);
    std::vector<SparseEntry> edges(10 + seed % 40);
    for (SparseEntry& edge : edges) {
      edge.row = static_cast<Index>(random() % kNodes);
      edge.column = static_cast<Index>(random() % kNodes);
      edge.value = 1.0 + static_cast<double>(random() % (1 + seed % 3));
    }
    const SparseMatrix graph = undirected(kNodes, edges);
    const std::vector<Index> found = twin_classes(graph, std::vector<std::uint64_t>(kNodes));
    const std::vector<std::size_t> expected = plainly_refined(graph);
    for (Index i = 0; i < kNodes; ++i) {
      for (Index j = 0; j < i; ++j) {
        ASSERT_EQ(found[i] == found[j], expected[i] == expected[j]) << "seed " << seed;
      }
    }
  }
}

TEST(Twins, AreFoundAmongManyNodesThatHaveNone) {
  constexpr Index kNodes = 50'000;
  constexpr Index kPairs = 100;
  // The test attaches paths of this length to the graph. possible_twins() compares nodes only
  // within three hops, so it cannot see a difference at a path's far end.
  constexpr Index kTail = 6;
  std::mt19937 random(0);
  std::vector<SparseEntry> edges;
  edges.reserve(std::size_t{8} * kNodes);
  for (Index k = 0; k < 8 * kNodes; ++k) {
    edges.push_back({k % kNodes, static_cast<Index>(random() % kNodes), 1});
  }
  // Two paths hang from each of the first kPairs nodes. At every other such node, the two differ in
  // their last edge's weight.
  Index next = kNodes;
  for (Index tail = 0; tail < 2 * kPairs; ++tail) {
    for (Index k = 0; k < kTail; ++k, ++next) {
      edges.push_back(
          {k == 0 ? tail / 2 : next - 1, next, k == kTail - 1 && tail % 4 == 0 ? 2.0 : 1.0});
    }
  }
  const SparseMatrix graph = undirected(next, edges);
  const std::vector<std::uint64_t> colours(next);
  start_runtime();
  const std::vector<Index> classes = twin_classes(graph, colours);
  EXPECT_EQ(std::set(classes.begin(), classes.end()).size(), next - kPairs / 2 * kTail);
  EXPECT_LT(*std::max_element(classes.begin(), classes.end()), next);
  EXPECT_NE(classes[kNodes], classes[kNodes + kTail]);
  EXPECT_EQ(classes[kNodes + 2 * kTail], classes[kNodes + 3 * kTail]);
  EXPECT_LE(possible_twins(graph, colours).size(), 2 * kPairs * kTail);
}

/// Checks the positional encodings R against a reference. Far from the anchors (`sources`), the
/// rows of R shrink by twenty orders of magnitude or more before they are normalised.
void expect_accurate_far_from_the_sources(const SparseMatrix& graph,
                                          const std::vector<Index>& sources, double restart) {
  const RestartWalk system{row_normalized(graph), sources, restart, 1e-5, {}};
  for (const Products products : {Products::blocked, baseline_products()}) {
    Workspace workspace;
    const DenseMatrix rows =
        solve_positions(system, {products, true, Precision::f32, tested_device(), {}}, workspace)
            .features.rows;
    for (Index i = graph.rows - 1; i >= 0; i -= graph.rows / 20) {
      EXPECT_THAT(reference::row_of(rows, i),
                  ::testing::Pointwise(::testing::DoubleNear(3e-5),
                                       reference::unit_row(reference::position_row(system, i))))
          << name_of(products) << ", node " << i;
    }
  }
}

TEST(Positions, AreAccurateSixtyHopsAlongAPath) {
  expect_accurate_far_from_the_sources(grid(1, 64), {0, 1, 3}, 0.15);
  expect_accurate_far_from_the_sources(grid(1, 64), {63, 60}, 0.5);
  expect_accurate_far_from_the_sources(grid(1, 64), {0, 5}, 0.01);
}

TEST(Positions, AreAccurateSixtyHopsAcrossAGrid) {
  expect_accurate_far_from_the_sources(grid(32, 32), {0, 2, 32}, 0.15);
  expect_accurate_far_from_the_sources(grid(62, 9), {0, 8, 13}, 0.15);
}

TEST(Runtime, SharesCoverEveryRowOnceOnTheGrain) {
  Index next = 0;
  for (int worker = 0; worker < thread_count(); ++worker) {
    const Range share = share_of(101, worker, 16);
    EXPECT_EQ(share.begin, next);
    EXPECT_TRUE(share.begin % 16 == 0 || share.begin == 101);
    next = share.end;
  }
  EXPECT_EQ(next, 101);
}

TEST(Runtime, RestoresDenormalsAndPassesExceptionsOn) {
  EXPECT_THROW(on_each_worker("throw", [](int) { throw std::out_of_range("worker"); }),
               std::out_of_range);
  const volatile float smallest = std::numeric_limits<float>::min();
  EXPECT_GT(static_cast<double>(smallest / 2), 0);
}

}  // namespace
}  // namespace fastalign::testing
