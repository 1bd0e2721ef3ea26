#pragma once

// Estimates of log(current time / baseline time). Where there are enough repetitions, each trims a
// fifth from either end, which sets aside those that something else on the machine disturbed.

#include "experiments/results/results.hpp"
#include "support/statistics.hpp"

#include <vector>

namespace fastalign::compare {

/// Fewer repetitions than this say too little about their own measurement.
inline constexpr int kLeastRepetitions = 3;

/// From the ratios of times that were measured side by side, in which drift cancels.
Estimate paired_log_ratio(const std::vector<double>& baseline, const std::vector<double>& current);

Estimate unpaired_log_ratio(const CaseResult& baseline, const CaseResult& current);

/// Whether `slow` is beyond all noise: even its fastest repetition is a gross ratio above the usual
/// one of `fast`, and above them all. Where the two ranges overlap, it takes that ratio squared.
bool is_grossly_slower(const CaseResult& slow, const CaseResult& fast);

/// The least ratio of times for which is_grossly_slower() would hold of `current`, had its
/// repetitions been as far apart as they are.
double least_gross_ratio(const CaseResult& baseline, const CaseResult& current);

/// Whether one repetition is at least twice all of five or more, and beyond what their deviation
/// predicts for another with a chance of `alpha`.
bool is_far_beyond_steady_times(const CaseResult& lone, const CaseResult& steady, double alpha);

/// Whether some repetition took half as long again as the median.
bool has_far_outlier(const CaseResult& result);

/// The logarithm of the ratio that a two-sided test at the level `alpha` finds four times in five.
double detectable_log_ratio(const Estimate& estimate, double alpha);

/// What is to be expected of `factor` times as many repetitions.
Estimate with_more_repetitions(const Estimate& estimate, double factor);

/// Against no change.
double two_sided_p_value(const Estimate& estimate);

/// Wilcoxon's exact signed-rank test on the rounds' ratios. It assumes nothing of the noise, so it
/// holds where a process is at random fast or slow, and a few rounds agree by chance.
double signed_rank_p_value(const std::vector<double>& baseline, const std::vector<double>& current);

/// Holm's step-down correction, which bounds the chance of any false finding among them all.
std::vector<double> holm_adjusted(const std::vector<double>& p_values);

}  // namespace fastalign::compare
