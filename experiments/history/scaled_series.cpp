#include "experiments/history/scaled_series.hpp"

#include <algorithm>
#include <cmath>

namespace fastalign::compare {
namespace {

/// Estimates the standard deviation of a series' noise from the differences between neighbouring
/// points. Their median gives a first estimate, which is used to exclude lasting changes and
/// outliers from the second.
double noise_of(const std::vector<double>& values) {
  constexpr double kMedianDifferenceOfUnitNormals = 0.9539;
  constexpr double kFarInMedians = 4;
  if (values.size() < 2) return 0;
  std::vector<double> differences(values.size() - 1);
  for (size_t i = 0; i < differences.size(); ++i)
    differences[i] = std::abs(values[i + 1] - values[i]);
  std::sort(differences.begin(), differences.end());
  const double middle = differences[(differences.size() - 1) / 2];
  const auto far = std::upper_bound(differences.begin(), differences.end(), kFarInMedians * middle);
  double squares = 0;
  for (auto one = differences.begin(); one != far; ++one) squares += *one * *one;
  return std::min(std::sqrt(squares / static_cast<double>(far - differences.begin()) / 2),
                  1.5 * middle / kMedianDifferenceOfUnitNormals);
}

std::vector<double> slice(const std::vector<double>& values, size_t begin, size_t end) {
  return {values.begin() + static_cast<std::ptrdiff_t>(begin),
          values.begin() + static_cast<std::ptrdiff_t>(end)};
}

constexpr double kSpikeDeviations = 3;

bool newest_stands_out(const ScaledSeries& series) {
  constexpr size_t kRecent = 10;
  const size_t newest = series.values.size() - 1;
  if (newest == 0) return false;
  const double level = series.level(newest - std::min(newest, kRecent), newest);
  return series.is_large(level, series.values[newest]) &&
         std::abs(series.values[newest] - level) > kSpikeDeviations * series.noise;
}

}  // namespace

ScaledSeries::ScaledSeries(const Series& series) : source(&series) {
  for (const Measurement& point : series.points) {
    values.push_back(scaled(point.value));
    lows.push_back(scaled(point.low > 0 ? point.low : point.value));
    highs.push_back(scaled(std::max(point.high, point.value)));
  }
  // A lower bound on the noise keeps the test statistics finite for a constant series.
  noise = std::max({noise_of(values), series.limits.threshold / 20, 1e-12});
  const double agreement =
      std::max(kSpikeDeviations * M_SQRT2 * noise, series.limits.threshold / 2);
  for (size_t i = 1; i + 1 < values.size(); ++i) {
    if (std::abs(values[i + 1] - values[i - 1]) > agreement) continue;
    ++spike_chances;
    const double around = (values[i - 1] + values[i + 1]) / 2;
    if (std::abs(values[i] - around) > kSpikeDeviations * noise && is_large(around, values[i])) {
      spikes.emplace_back(i, values[i] - around);
    }
  }
}

double ScaledSeries::scaled(double value) const {
  return source->limits.scale == Scale::relative ? std::log(value) : value;
}

double ScaledSeries::unscaled(double value) const {
  return source->limits.scale == Scale::relative ? std::exp(value) : value;
}

double ScaledSeries::level(size_t begin, size_t end) const {
  return median(slice(values, begin, end));
}

double ScaledSeries::floor(size_t begin, size_t end) const {
  std::vector<double> fastest = slice(lows, begin, end);
  const auto quartile = fastest.begin() + static_cast<std::ptrdiff_t>((fastest.size() - 1) / 4);
  std::nth_element(fastest.begin(), quartile, fastest.end());
  return *quartile;
}

double ScaledSeries::share_of_mode(double level, double distance, size_t end) const {
  constexpr size_t kRecent = 100;
  constexpr double kFewestVisits = 3;
  // A series that flips at random between two values stays at one for 1 / (1 - p) commits on
  // average, where p is that value's share of the commits. Stays that are this many times as long
  // are taken for real changes that were later reverted.
  constexpr double kLongestMeanVisit = 1.75;
  // If more than this share of the points are at one value, it is the series' usual value, and the
  // other points are outliers.
  constexpr double kLargestShare = 0.7;
  const double tolerance = 4 * noise;
  if (std::abs(distance) < 2 * tolerance) return 0;
  const size_t begin = end - std::min(end, kRecent);
  double points = 0;
  double visits = 0;
  double elsewhere = 0;
  bool was_there = false;
  for (size_t i = begin; i < end; ++i) {
    const bool is_there = std::abs(values[i] - level) < tolerance;
    points += is_there ? 1 : 0;
    visits += is_there && !was_there ? 1 : 0;
    elsewhere += !is_there && std::abs(values[i] - level + distance) >= tolerance ? 1 : 0;
    was_there = is_there;
  }
  // The series is not bimodal if many points are at neither of the two values. Those near `level`
  // are then just some among outliers of many sizes.
  if (4 * elsewhere > points) return 0;
  const double share = points / static_cast<double>(end - begin);
  return share <= kLargestShare && visits >= kFewestVisits &&
                 points / visits * (1 - share) < kLongestMeanVisit
             ? share
             : 0;
}

bool ScaledSeries::is_large(double before, double after) const {
  return source->limits.are_exceeded(unscaled(before), unscaled(after));
}

std::vector<Spikes> spikes_of(const std::vector<ScaledSeries>& group) {
  // If most benchmarks have an outlier at the same commit, the machine was busy then. Such outliers
  // say nothing about one benchmark that now slows down alone, so they are left out of the outlier
  // statistics unless many benchmarks stand out at the newest commit too.
  constexpr size_t kFewestSeries = 4;
  const auto standing_out =
      static_cast<size_t>(std::count_if(group.begin(), group.end(), newest_stands_out));
  const bool ignores_busy_runs =
      group.size() >= kFewestSeries && 10 * standing_out <= std::max<size_t>(group.size(), 10);
  std::unordered_map<size_t, size_t> spikes_at_commit;
  for (const ScaledSeries& series : group) {
    for (const auto& [index, size] : series.spikes)
      ++spikes_at_commit[series.source->commits[index]];
  }
  std::vector<Spikes> spikes;
  std::vector<double> all_sizes;
  double all_chances = 0;
  for (const ScaledSeries& series : group) {
    std::vector<double> sizes;
    for (const auto& [index, size] : series.spikes) {
      const bool was_busy = 4 * spikes_at_commit[series.source->commits[index]] > 3 * group.size();
      if (!ignores_busy_runs || !was_busy) sizes.push_back(size);
    }
    spikes.emplace_back(sizes, series.spike_chances);
    all_sizes.insert(all_sizes.end(), sizes.begin(), sizes.end());
    all_chances += series.spike_chances;
  }
  spikes.emplace_back(all_sizes, all_chances);
  return spikes;
}

}  // namespace fastalign::compare
