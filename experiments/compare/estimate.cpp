#include "experiments/compare/estimate.hpp"

#include "experiments/compare/criteria.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace fastalign::compare {
namespace {

constexpr double kVast = kGrossRatio * kGrossRatio;
constexpr double kUsualNoise = 0.03;
constexpr double kFarOutlier = 1.5;

/// Repetitions in one process share effects such as page placement, so each process counts as one
/// sample if there are enough processes.
std::vector<double> independent_times(const CaseResult& result) {
  if (result.processes.size() != result.seconds.size()) return result.seconds;
  std::map<int, std::vector<double>> by_process;
  for (size_t i = 0; i < result.seconds.size(); ++i) {
    by_process[result.processes[i]].push_back(result.seconds[i]);
  }
  if (by_process.size() < kLeastRepetitions) return result.seconds;
  std::vector<double> times;
  times.reserve(by_process.size());
  for (const auto& [process, seconds] : by_process) times.push_back(median(seconds));
  return times;
}

/// If a few far outliers account for nearly all the variance, returns the standard deviation
/// without them. Only summary statistics are known, so the outliers' size is inferred from how far
/// they lift the mean above the median.
std::optional<double> deviation_without_outliers(const Aggregate& aggregate) {
  constexpr double kUnexplainedShare = 0.1;
  const auto [mean, middle, deviation, count] = aggregate;
  const double variance = deviation * deviation;
  for (int outliers = 1; outliers <= std::max(count / 5, 1) && 2 * outliers < count; ++outliers) {
    const double excess = (mean - middle) * count / outliers;
    const double explained = excess * excess * outliers * (count - outliers) / count / (count - 1);
    if (excess > (kFarOutlier - 1) * middle &&
        std::abs(variance - explained) < kUnexplainedShare * variance) {
      return std::max(std::sqrt(std::max(variance - explained, 0.0)), kUsualNoise * middle);
    }
  }
  return std::nullopt;
}

Estimate log_time(const Aggregate& aggregate) {
  const auto [mean, middle, deviation, count] = aggregate;
  const std::optional<double> undisturbed = deviation_without_outliers(aggregate);
  const double error = undisturbed ? *undisturbed / middle : deviation / mean;
  return {std::log(middle), error / std::sqrt(count), count - 1.0};
}

Estimate log_time(const CaseResult& result) {
  if (result.aggregate) return log_time(*result.aggregate);
  std::vector<double> logs = independent_times(result);
  for (double& value : logs) value = std::log(value);
  // A small sample uses the trimmed mean only if it has a far outlier, since trimming costs degrees
  // of freedom: a sample of five would be left with two.
  constexpr size_t kFewestAlwaysTrimmed = 8;
  constexpr double kErrorOfAnOutlier = 6;
  const Estimate trimmed = estimate_mean(logs);
  const Estimate plain = estimate_mean(logs, 0);
  const bool has_outlier = plain.standard_error > kErrorOfAnOutlier * trimmed.standard_error &&
                           plain.standard_error > kUsualNoise;
  return logs.size() >= kFewestAlwaysTrimmed || has_outlier ? trimmed : plain;
}

/// Returns the median time. Noise only adds time, so an even count gives the lower middle value.
double undisturbed_seconds(const CaseResult& result) {
  if (result.aggregate) return result.aggregate->median_seconds;
  std::vector<double> sorted = result.seconds;
  std::sort(sorted.begin(), sorted.end());
  return sorted[(sorted.size() - 1) / 2];
}

double gross_ratio_for(const CaseResult& slow) {
  return slow.repetitions() > 1 ? kRepeatedGrossRatio : kGrossRatio;
}

}  // namespace

Estimate paired_log_ratio(const std::vector<double>& baseline, const std::vector<double>& current) {
  std::vector<double> logs(baseline.size());
  for (size_t i = 0; i < logs.size(); ++i) logs[i] = std::log(current.at(i) / baseline[i]);
  return estimate_mean(logs);
}

Estimate unpaired_log_ratio(const CaseResult& baseline, const CaseResult& current) {
  return difference(log_time(current), log_time(baseline));
}

bool is_grossly_slower(const CaseResult& slow, const CaseResult& fast) {
  const double ratio = slow.range().low / undisturbed_seconds(fast);
  if (ratio >= kVast || undisturbed_seconds(slow) >= kVast * fast.range().high) return true;
  return slow.range().low > fast.range().high && ratio >= gross_ratio_for(slow);
}

double least_gross_ratio(const CaseResult& baseline, const CaseResult& current) {
  const double fastest =
      std::max(baseline.range().high, gross_ratio_for(current) * undisturbed_seconds(baseline));
  const double with_ranges_apart = fastest / current.range().low;
  const double vast = kVast * baseline.range().high / undisturbed_seconds(current);
  return std::min(with_ranges_apart, vast) * current.median_seconds() / baseline.median_seconds();
}

bool is_far_beyond_steady_times(const CaseResult& lone, const CaseResult& steady, double alpha) {
  constexpr int kFewestSteady = 5;
  if (steady.repetitions() < kFewestSteady ||
      lone.range().low < kRepeatedGrossRatio * steady.range().high) {
    return false;
  }
  Estimate prediction = log_time(steady);
  prediction.standard_error *= std::sqrt(steady.repetitions() + 1);
  return p_value_below(prediction, std::log(lone.range().low)) < alpha;
}

bool has_far_outlier(const CaseResult& result) {
  return result.measured() && result.range().high >= kFarOutlier * result.median_seconds();
}

double detectable_log_ratio(const Estimate& estimate, double alpha) {
  constexpr double kPower = 0.8;
  return estimate.standard_error * (student_t_quantile(1 - alpha / 2, estimate.degrees_of_freedom) +
                                    student_t_quantile(kPower, estimate.degrees_of_freedom));
}

Estimate with_more_repetitions(const Estimate& estimate, double factor) {
  return {estimate.value, estimate.standard_error / std::sqrt(factor),
          (estimate.degrees_of_freedom + 1) * factor - 1};
}

double two_sided_p_value(const Estimate& estimate) {
  return std::min(1.0, 2 * std::min(p_value_above(estimate), p_value_below(estimate)));
}

double signed_rank_p_value(const std::vector<double>& baseline,
                           const std::vector<double>& current) {
  std::vector<double> logs;
  for (size_t i = 0; i < baseline.size(); ++i) {
    if (current.at(i) != baseline[i]) logs.push_back(std::log(current[i] / baseline[i]));
  }
  std::sort(logs.begin(), logs.end(), [](double a, double b) { return std::abs(a) < std::abs(b); });
  size_t slower = 0;
  for (size_t rank = 1; rank <= logs.size(); ++rank) slower += logs[rank - 1] > 0 ? rank : 0;
  const size_t smaller_sum = std::min(slower, logs.size() * (logs.size() + 1) / 2 - slower);
  // This builds the null distribution of the rank sum, up to `smaller_sum`, for random signs.
  std::vector<double> chances(smaller_sum + 1);
  chances[0] = 1;
  for (size_t rank = 1; rank <= logs.size(); ++rank) {
    for (size_t sum = chances.size(); sum-- > 0;) {
      chances[sum] = (chances[sum] + (sum >= rank ? chances[sum - rank] : 0)) / 2;
    }
  }
  return std::min(1.0, 2 * std::accumulate(chances.begin(), chances.end(), 0.0));
}

std::vector<double> holm_adjusted(const std::vector<double>& p_values) {
  std::vector<size_t> order(p_values.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](size_t a, size_t b) { return p_values[a] < p_values[b]; });
  std::vector<double> adjusted(p_values.size());
  double largest = 0;
  for (size_t rank = 0; rank < order.size(); ++rank) {
    largest = std::max(largest, p_values[order[rank]] * static_cast<double>(order.size() - rank));
    adjusted[order[rank]] = std::min(largest, 1.0);
  }
  return adjusted;
}

}  // namespace fastalign::compare
