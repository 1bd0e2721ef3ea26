#include "support/statistics.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace fastalign {
namespace {

// The expected values are SciPy's: trim_mean, t.interval and ttest_ind(equal_var=False, trim=...).
const std::vector<double> kFirst{10.2, 9.8, 10.5, 10.1, 30.0, 9.9, 10.4, 10.0, 10.3, 9.7};
const std::vector<double> kSecond{9.1, 9.6, 9.4, 2.0, 9.9, 9.3, 9.5};

TEST(Statistics, Median) {
  EXPECT_EQ(median({3, 1, 2}), 2);
  EXPECT_EQ(median({4, 1, 2, 3}), 2.5);
  EXPECT_THROW(median({}), std::invalid_argument);
}

TEST(Statistics, TrimmedMeanIgnoresOutliers) {
  EXPECT_NEAR(trimmed_mean(kFirst), 10.15, 1e-12);
  EXPECT_THROW(trimmed_mean(kFirst, 0.5), std::invalid_argument);
}

TEST(Statistics, IntervalOfTheOrdinaryMean) {
  const Interval interval = confidence_interval(estimate_mean(kFirst, 0));
  EXPECT_NEAR(interval.low, 7.584519632, 1e-6);
  EXPECT_NEAR(interval.high, 16.59548037, 1e-6);
}

TEST(Statistics, WelchsAndYuensTests) {
  const Estimate welch = difference(estimate_mean(kFirst, 0), estimate_mean(kSecond, 0));
  EXPECT_NEAR(p_value_above(welch), 0.063089191, 1e-9);
  const Estimate yuen = difference(estimate_mean(kFirst), estimate_mean(kSecond));
  EXPECT_NEAR(p_value_above(yuen), 0.0006501505326, 1e-9);
  EXPECT_NEAR(p_value_below(yuen), 1 - 0.0006501505326, 1e-9);
  EXPECT_NEAR(p_value_below(yuen, yuen.value), 0.5, 1e-12);
}

TEST(Statistics, OneSampleProvesNothing) {
  const Estimate one = estimate_mean({5});
  EXPECT_EQ(p_value_above(one), 1);
  EXPECT_EQ(p_value_above(difference(estimate_mean(kFirst), one)), 1);
  EXPECT_TRUE(std::isinf(confidence_interval(one).high));
}

TEST(Statistics, EqualSamplesAreCertain) {
  const Estimate gap = difference(estimate_mean({2, 2, 2}), estimate_mean({1, 1, 1}));
  EXPECT_EQ(p_value_above(gap), 0);
  EXPECT_EQ(p_value_above(gap, 1), 1);
  EXPECT_EQ(confidence_interval(gap).low, 1);
}

}  // namespace
}  // namespace fastalign
