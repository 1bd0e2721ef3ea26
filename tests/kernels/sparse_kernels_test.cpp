// Tests the sparse solver's kernels in cases that the kernel registry's generic checks miss.

#include "graphs.hpp"

#include "kernels/registry/sparse_cases.hpp"
#include "kernels/solvers/sparse/ranking.hpp"
#include "kernels/solvers/sparse/rare_columns.hpp"
#include "support/optional_parts.hpp"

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

TEST(SparseKernels, AConvergedRowIsSkippedUntilItOrANeighbourHasMoved) {
  const sparse::Links path(grid(1, 5));
  const ShortRows excess("excess", 5, 9, 2);
  const ShortRows kernel("kernel", 5, 9, 2);
  for (Index i = 0; i < 5; ++i) {
    excess.length(i) = kernel.length(i) = 2;
    excess.room(i)[0] = {i, i == 4 ? 0.98F : 0.995F};
    excess.room(i)[1] = {8, 0};
    kernel.room(i)[0] = {8, 1};
    kernel.room(i)[1] = {i, 20};
  }
  const Buffer<float> changes("changes", 5);
  changes[0] = 0.06F;
  sparse::ConvergedRows converged(5);
  const auto after_an_update = [&] {
    converged.follow(path, changes, excess, kernel);
    std::string rows;
    for (Index i = 0; i < 5; ++i) rows += converged.is_converged(i) ? 'r' : '-';
    return rows;
  };
  EXPECT_EQ(converged.share_active(), 1);
  EXPECT_EQ(after_an_update(), "rrrr-");
  EXPECT_EQ(kernel.row(2)[0].column, 2);
  EXPECT_EQ(kernel.row(2)[0].value, 20);
  EXPECT_EQ(after_an_update(), "--rr-");
  EXPECT_EQ(after_an_update(), "rrrr-");
}

TEST(SparseKernels, RowsOfOneCategoryGetNeighboursFromAllOverIt) {
  std::vector<SparseEntry> categories(600);
  for (Index node = 0; node < 600; ++node) categories[node] = {node, node % 3};
  const SparseMatrix x = from_entries(600, 3, categories, Duplicates::sum);
  for (const Search search : {Search::exact, Search::lists}) {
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

TEST(SparseKernels, AnApproximateSearchFindsTheSameNeighboursEachTime) {
  const SparseMatrix first = registry::made_up_attributes(100, 0);
  const SparseMatrix second = registry::made_up_attributes(1500, 2);
  for (const Search search : {Search::lists}) {
    const ShortRows once = sparse::nearest_rows(first, second, 8, search);
    const ShortRows again = sparse::nearest_rows(first, second, 8, search);
    for (Index i = 0; i < 100; ++i)
      EXPECT_EQ(registry::dense_row(once, i), registry::dense_row(again, i));
  }
}

TEST(SparseKernels, ListsFindEachRowsCopyEvenWhereNoCentreIsNear) {
  // The first 150 rows each have a unique attribute, and the other rows share 8 attributes.
  constexpr Index kRows = 6000;
  constexpr Index kRare = 150;
  std::vector<SparseEntry> entries(kRare);
  for (Index i = 0; i < kRare; ++i) entries[i] = {i, i};
  for (Index i = kRare; i < kRows; ++i) {
    reference::Row row(8);
    for (Index k = 0; k < 8; ++k) row[k] = registry::noise(i, k, 0) - 0.5;
    row = reference::unit_row(row);
    for (Index k = 0; k < 8; ++k) entries.push_back({i, kRare + k, row[k]});
  }
  const SparseMatrix x = from_entries(kRows, kRare + 8, entries, Duplicates::sum);
  const ShortRows nearest = sparse::nearest_rows(x, x, 1, Search::lists);
  for (Index i = 0; i < kRows; ++i) {
    ASSERT_EQ(nearest.length(i), 1) << i;
    ASSERT_EQ(nearest.row(i)[0].column, i);
  }
}

TEST(SparseKernels, AnInvertedIndexFindsTheNeighboursThatAllProductsDo) {
  // Each row has one of 400 categories, and either zero or three numeric attributes.
  for (const Index numbers : {0, 3}) {
    const auto made_up = [&](Index rows, Index seed) {
      std::vector<SparseEntry> entries;
      for (Index i = 0; i < rows; ++i) {
        entries.push_back({i, (7 * i + seed) % 400, 0.2 + registry::noise(i, 9, seed)});
        for (Index k = 0; k < numbers; ++k)
          entries.push_back({i, 400 + k, registry::noise(i, k, seed) - 0.5});
      }
      return from_entries(rows, 400 + numbers, entries, Duplicates::sum);
    };
    const SparseMatrix first = made_up(300, 1);
    const SparseMatrix second = made_up(1200, 2);
    ASSERT_FALSE(sparse::RareColumns(first, second, 300 * 1200).empty());
    const ShortRows nearest = sparse::nearest_rows(first, second, 8, Search::exact);
    for (Index i = 0; i < first.rows; i += 7) {
      reference::Row products(second.rows);
      for (Index j = 0; j < second.rows; ++j)
        products[j] = reference::dot(registry::dense_row(first, i), registry::dense_row(second, j));
      reference::Row sorted = products;
      std::sort(sorted.rbegin(), sorted.rend());
      ASSERT_EQ(nearest.length(i), numbers == 0 ? 3 : 8);
      for (const RowEntry entry : nearest.row(i)) {
        EXPECT_NEAR(entry.value, products[entry.column], 1e-5);
        EXPECT_GE(products[entry.column], sorted[nearest.length(i) - 1] - 1e-5);
      }
    }
  }
}

TEST(SparseKernels, OnlyLargeGraphsAreSearchedApproximately) {
  EXPECT_EQ(sparse::search_for(50'000, 50'000), Search::exact);
  EXPECT_EQ(sparse::search_for(300, 1'000'000), Search::exact);
  EXPECT_EQ(sparse::search_for(150'000, 150'000), Search::lists);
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
