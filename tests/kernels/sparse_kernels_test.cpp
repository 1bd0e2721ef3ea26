// What the registry's references do not cover.

#include "graphs.hpp"

#include <fastalign/kernels/base/optional_parts.hpp>
#include <fastalign/kernels/registry/sparse_cases.hpp>
#include <fastalign/kernels/sparse/ranking.hpp>

#include <gmock/gmock.h>

#include <numeric>
#include <set>

namespace fastalign::testing {
namespace {

using sparse::Search;

TEST(SparseKernels, TheWalkAvoidsAHubThatTooManyRowsHold) {
  std::vector<SparseEntry> spokes;
  for (Index leaf = 1; leaf < 1200; ++leaf) spokes.push_back({0, leaf});
  const Workload workload{grid(1, 500), undirected(1200, spokes)};
  const sparse::Nodes path = registry::made_up_nodes(workload.graph1, workload, {});
  const sparse::Nodes star = registry::made_up_nodes(workload.graph2, workload, {});
  const auto candidates_of_the_first_row = [&](Index holders) {
    const SparsePlan plan = registry::made_up_plan(500, 1200, 4);
    for (Index i = 0; i < 500; ++i) {
      plan.excess.room(i)[0] = {0, 0.5F};
      plan.excess.length(i) = i < holders ? 1 : 0;
    }
    const ShortRows kernel("kernel", 500, 1200, 4);
    sparse::choose_candidates({path, star, std::vector<Index>(500, -1), {1, 1, 1, 1, 1, 1, 1, 1}},
                              plan, registry::made_up_log_scales(1200), kernel);
    return kernel.length(0);
  };
  EXPECT_EQ(candidates_of_the_first_row(300), 4);
  EXPECT_EQ(candidates_of_the_first_row(400), 1);
}

TEST(SparseKernels, RowsOfOneCategoryGetNeighboursFromAllOverIt) {
  std::vector<SparseEntry> categories(600);
  for (Index node = 0; node < 600; ++node) categories[node] = {node, node % 3};
  const SparseMatrix x = from_entries(600, 3, categories, Duplicates::sum);
  for (const Search search : {Search::exact, Search::approximate}) {
    if (search == Search::approximate && !why_left_out("hnswlib").empty()) continue;
    const ShortRows nearest = sparse::nearest_rows(x, x, 8, search);
    std::set<Index> chosen;
    for (Index i = 0; i < 600; ++i) {
      ASSERT_EQ(nearest.length(i), 8);
      for (const RowEntry entry : nearest.row(i)) {
        EXPECT_EQ(entry.column % 3, i % 3);
        chosen.insert(entry.column);
      }
    }
    EXPECT_GT(chosen.size(), 580);
  }
}

TEST(SparseKernels, TheIndexFindsTheSameNeighboursEachTime) {
  if (const std::string why = why_left_out("hnswlib"); !why.empty()) GTEST_SKIP() << why;
  const SparseMatrix first = registry::made_up_attributes(100, 0);
  const SparseMatrix second = registry::made_up_attributes(1500, 2);
  const ShortRows once = sparse::nearest_rows(first, second, 8, Search::approximate);
  const ShortRows again = sparse::nearest_rows(first, second, 8, Search::approximate);
  for (Index i = 0; i < 100; ++i)
    EXPECT_EQ(registry::dense_row(once, i), registry::dense_row(again, i));
}

TEST(SparseKernels, LargeGraphsAreIndexedOnlyWhereTheBuildCan) {
  EXPECT_EQ(sparse::search_for(100'000, 100'000), Search::exact);
  EXPECT_EQ(sparse::search_for(200'000, 200'000),
            why_left_out("hnswlib").empty() ? Search::approximate : Search::exact);
}

TEST(SparseKernels, RankingTakesTheBestAndShufflesTies) {
  std::vector<float> scores(40 + kLanes, 1);
  scores[7] = 1e38F;
  scores[9] = 1.0000001F;
  scores[3] = -1e30F;
  std::vector<Index> columns(40);
  std::iota(columns.begin(), columns.end(), 0);
  sparse::Ranking ranking;
  std::set<Index> ever;
  for (Index row = 0; row < 200; ++row) {
    const auto best = ranking.best(scores.data(), columns.data(), 40, 6, sparse::salt_of_row(row));
    const std::vector<Index> places(best.begin(), best.end());
    EXPECT_THAT(places, ::testing::AllOf(::testing::SizeIs(6), ::testing::IsSupersetOf({7, 9})));
    ever.insert(places.begin(), places.end());
  }
  EXPECT_EQ(ever.size(), 39);
}

}  // namespace
}  // namespace fastalign::testing
