#include "pipeline/metrics/metrics.hpp"
#include "support/errors.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <limits>

namespace fastalign {
namespace {

TEST(Metrics, CountTiesAsTheirMeanAndGiveBothExtremes) {
  // In its row, the true match is behind one entry and tied with two. In its column it is second,
  // with no tie.
  const Plan plan(2, 5,
                  {5, 3, 3, 3, 1,  //
                   0, 0, 4, 0, 0});
  const Metrics metrics = evaluate(plan, {{0, 2}});
  EXPECT_DOUBLE_EQ(metrics.forward.expected.mrr, (1.0 / 2 + 1.0 / 3 + 1.0 / 4) / 3);
  EXPECT_DOUBLE_EQ(metrics.forward.best.mrr, 1.0 / 2);
  EXPECT_NEAR(metrics.forward.worst.mrr, 1.0 / 4, 1e-15);
  EXPECT_EQ(metrics.forward.expected.hits_at_1, 0);
  EXPECT_EQ(metrics.forward.expected.hits_at_10, 1);
  EXPECT_DOUBLE_EQ(metrics.reverse.worst.mrr, 1.0 / 2);
}

TEST(Metrics, RankSubnormalEntriesLikeAnyOthers) {
  const double tiny = std::numeric_limits<double>::denorm_min();
  const Metrics metrics = evaluate(Plan(1, 4, {3 * tiny, 2 * tiny, tiny, 0}), {{0, 1}});
  EXPECT_DOUBLE_EQ(metrics.forward.best.mrr, 0.5);
  EXPECT_DOUBLE_EQ(metrics.forward.worst.mrr, 0.5);
}

TEST(Metrics, GiveAUniformPlanTheScoreOfChance) {
  const Metrics metrics = evaluate(Plan(2, 40, std::vector<double>(80, 0.0125)), {{0, 0}, {1, 39}});
  EXPECT_DOUBLE_EQ(metrics.forward.expected.hits_at_1, 1.0 / 40);
  EXPECT_DOUBLE_EQ(metrics.forward.expected.hits_at_10, 1.0 / 4);
  EXPECT_EQ(metrics.forward.best.hits_at_1, 1);
  EXPECT_EQ(metrics.forward.worst.hits_at_10, 0);
  EXPECT_DOUBLE_EQ(metrics.reverse.expected.mrr, 0.75);
}

TEST(Metrics, AverageOverPairsThatShareARow) {
  EXPECT_DOUBLE_EQ(evaluate(Plan(1, 2, {2, 1}), {{0, 1}, {0, 0}}).forward.expected.mrr, 0.75);
}

TEST(Metrics, RefuseANanAnywhereAndPairsThatAreNotThere) {
  const Plan broken(2, 2, {1, 0, 0, std::nan("")});
  EXPECT_THROW(evaluate(broken, {{0, 0}}), std::runtime_error);
  EXPECT_THROW(marginal_error(broken), std::runtime_error);
  EXPECT_THROW(evaluate(Plan(1, 1, {1}), {}), InputError);
  EXPECT_THROW(evaluate(Plan(1, 1, {1}), {{0, 1}}), InputError);
}

TEST(Metrics, MeasureBothMarginals) {
  const MarginalError error = marginal_error(Plan(2, 2, {0.5, 0.125, 0.25, 0.125}));
  EXPECT_EQ(error.rows, 0.25);
  EXPECT_EQ(error.columns, 0.5);
}

}  // namespace
}  // namespace fastalign
