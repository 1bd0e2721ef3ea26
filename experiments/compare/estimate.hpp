#pragma once

// These functions estimate log(current time / baseline time). Given enough repetitions, they trim a
// fifth from either end, to discard those that other work on the machine disturbed.

#include "experiments/results/results.hpp"
#include "support/statistics.hpp"

#include <vector>

namespace fastalign::compare {

/// Fewer repetitions than this are too few to estimate the noise.
inline constexpr int kLeastRepetitions = 3;

/// Estimates log(current time / baseline time) from times that were measured in pairs, so that
/// drift cancels.
Estimate paired_log_ratio(const std::vector<double>& baseline, const std::vector<double>& current);

Estimate unpaired_log_ratio(const CaseResult& baseline, const CaseResult& current);

/// True if `slow` is slower than `fast` by more than any noise could explain. Its fastest
/// repetition must exceed all times of `fast`, and be kGrossRatio times their median
/// (kRepeatedGrossRatio if `slow` was repeated). If the times overlap, a ratio of kGrossRatio
/// squared is required.
bool is_grossly_slower(const CaseResult& slow, const CaseResult& fast);

/// Returns the smallest ratio of current to baseline time that would count as a slowdown without a
/// statistical test, by the rule of is_grossly_slower(), given the spread of the repetitions.
double least_gross_ratio(const CaseResult& baseline, const CaseResult& current);

/// Detects a slowdown from very few repetitions. It is true if `steady` has five or more, and even
/// the fastest in `lone` takes twice as long as any of them and lies outside their prediction
/// interval at significance level `alpha`.
bool is_far_beyond_steady_times(const CaseResult& lone, const CaseResult& steady, double alpha);

/// True if some repetition took 1.5 times the median or longer.
bool has_far_outlier(const CaseResult& result);

/// Returns the log ratio that a two-sided test at level `alpha` detects with 80% power.
double detectable_log_ratio(const Estimate& estimate, double alpha);

/// Returns the estimate to be expected from `factor` times as many repetitions.
Estimate with_more_repetitions(const Estimate& estimate, double factor);

/// Tests the estimate against the null hypothesis of no change.
double two_sided_p_value(const Estimate& estimate);

/// Applies Wilcoxon's exact signed-rank test to the ratios of paired times. It assumes no
/// distribution of the noise, so it stays valid when processes are fast or slow at random and a few
/// pairs agree by chance.
double signed_rank_p_value(const std::vector<double>& baseline, const std::vector<double>& current);

/// Applies Holm's step-down correction, which bounds the chance of any false finding among all the
/// tests.
std::vector<double> holm_adjusted(const std::vector<double>& p_values);

}  // namespace fastalign::compare
