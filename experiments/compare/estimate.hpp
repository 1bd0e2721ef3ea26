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

/// True if `slow` is slower beyond any noise: even its fastest repetition exceeds the typical time
/// of `fast` by a factor of kGrossRatio (kRepeatedGrossRatio if `slow` was repeated), and exceeds
/// all times of `fast`. If the two ranges overlap, the square of kGrossRatio is required.
bool is_grossly_slower(const CaseResult& slow, const CaseResult& fast);

/// Returns the smallest time ratio at which is_grossly_slower() would hold for `current`, given the
/// spread of its repetitions.
double least_gross_ratio(const CaseResult& baseline, const CaseResult& current);

/// True if even the fastest repetition in `lone` takes at least twice as long as each of five or
/// more in `steady`, and lies outside their prediction interval at level `alpha`.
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
