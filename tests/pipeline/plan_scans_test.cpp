// Checks matches and metrics against plain loops over the nodes, for a plan on a device in which
// indistinguishable nodes share rows and columns.

#include "device.hpp"

#include "pipeline/matches/dense_plan.hpp"
#include "pipeline/matches/matching.hpp"
#include "pipeline/metrics/metrics.hpp"
#include "support/random.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace fastalign::testing {
namespace {

/// Returns a random plan in which groups of nodes share rows and columns. Some rows have few
/// distinct values, some are constant, and in some every entry is denormal in f32.
Plan plan_with_classes(Index rows, Index cols, Element element) {
  Random random(rows);
  const DenseMatrix matrix("plan", rows, cols, element);
  matrix.fill(NAN);
  for (Index i = 0; i < rows; ++i) {
    for (Index j = 0; j < cols; ++j) {
      const double noise = random.fraction();
      // The rows cycle through five patterns. The search for a row's largest entries sets its
      // threshold by the smallest maximum among 16 interleaved groups of columns. The last pattern
      // makes one group small, so that too many entries pass for the search to list them.
      const std::array kinds{noise, std::ceil(3 * noise), 0.5, 1e-39 * noise,
                             j % 16 == 0 ? noise / 100 : noise + 1};
      matrix.set(i, j, kinds.at(i % kinds.size()));
    }
  }
  const auto classes = [&](Index count) {
    std::vector<Index> class_of = random.permutation(count);
    for (Index k = 0; k < count / 2; ++k)
      class_of.push_back(static_cast<Index>(random.below(k % 2 == 0 ? count : 1)));
    return class_of;
  };
  return Plan(matrix.on(tested_device()), classes(rows), classes(cols));
}

void expect_the_same_as_plain_loops(const Plan& plan) {
  std::vector<std::vector<double>> s(plan.rows());
  for (Index i = 0; i < plan.rows(); ++i) plan.read_row(i, s[i]);
  const Index count = std::min(20, plan.cols());
  const std::vector<Match> table = top_matches(plan, count);
  std::vector<NodePair> pairs;
  std::vector<double> sums(plan.cols());
  // The four MRRs are for both directions, each with the true match first and last among its ties.
  std::array<double, 4> reciprocal_ranks{};
  double row_error = 0;
  for (Index i = 0; i < plan.rows(); ++i) {
    std::vector<Index> order(plan.cols());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](Index a, Index b) { return s[i][a] > s[i][b]; });
    const double sum = std::accumulate(s[i].begin(), s[i].end(), 0.0);
    for (Index k = 0; k < count; ++k) {
      ASSERT_EQ(table.at(i * count + k).node2, order[k]) << "row " << i << ", rank " << k;
      ASSERT_NEAR(table.at(i * count + k).score, s[i][order[k]] / sum, 1e-12);
    }
    row_error += std::abs(sum - 1.0 / plan.rows());
    std::transform(sums.begin(), sums.end(), s[i].begin(), sums.begin(), std::plus<>());
    const Index j = order[i % count];
    pairs.push_back({i, j});
    std::array<Placing, 2> placings;
    for (const double entry : s[i]) placings[0].count(entry, s[i][j]);
    for (const std::vector<double>& row : s) placings[1].count(row[j], s[i][j]);
    for (const size_t way : {0, 1}) {
      reciprocal_ranks.at(2 * way) += 1.0 / (placings.at(way).above + 1) / plan.rows();
      reciprocal_ranks.at(2 * way + 1) +=
          1.0 / (placings.at(way).above + placings.at(way).tied) / plan.rows();
    }
  }
  const Metrics metrics = evaluate(plan, pairs);
  EXPECT_NEAR(metrics.forward.best.mrr, reciprocal_ranks[0], 1e-12);
  EXPECT_NEAR(metrics.forward.worst.mrr, reciprocal_ranks[1], 1e-12);
  EXPECT_NEAR(metrics.reverse.best.mrr, reciprocal_ranks[2], 1e-12);
  EXPECT_NEAR(metrics.reverse.worst.mrr, reciprocal_ranks[3], 1e-12);
  double column_error = 0;
  for (const double sum : sums) column_error += std::abs(sum - 1.0 / plan.cols());
  const MarginalError error = marginal_error(plan);
  EXPECT_NEAR(error.rows, row_error, 1e-12 * row_error);
  EXPECT_NEAR(error.columns, column_error, 1e-12 * column_error);
}

TEST(PlanScans, AgreeWithPlainLoopsOverTheNodes) {
  for (const Element element : {Element::f32, Element::f64, Element::bf16}) {
    for (const auto& [rows, cols] : {std::pair(1, 1), {6, 13}, {131, 70}, {11, 1100}}) {
      SCOPED_TRACE(::testing::Message() << rows << " x " << cols << ", element " << int(element));
      expect_the_same_as_plain_loops(plan_with_classes(rows, cols, element));
    }
  }
}

TEST(PlanScans, ListFewEntriesOfARow) {
  const Plan plan = plan_with_classes(1, 5000, Element::f32);
  const Offset listed = plan.dense()->largest().entries.nonzeros();
  // A row's entries are listed if they exceed the smallest maximum among groups of its columns. A
  // team of fewer than four threads uses fewer groups, and so may list as few as 3 entries.
  EXPECT_GE(listed, 3);
  EXPECT_LE(listed, 128);
}

}  // namespace
}  // namespace fastalign::testing
