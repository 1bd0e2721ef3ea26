#include "experiments/history/change_points.hpp"

#include "experiments/compare/criteria.hpp"
#include "experiments/history/partition.hpp"
#include "experiments/history/scaled_series.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace fastalign::compare {
namespace {

// These significance levels bound the chance of reporting a false change, over all the benchmarks
// that are searched together. The most lenient applies when the last two commits are both outliers,
// so that a lasting regression is caught at its second commit.
constexpr double kAlphaOfTwoSpikes = 0.03;
constexpr double kAlphaOfRecentLevels = 0.002;
constexpr double kAlphaOfOlderLevels = 0.01;

/// A change within this many commits of the end of a benchmark's history is tested point by point.
/// Older changes are found by splitting the history into segments of steady value ("levels").
constexpr size_t kLongestRecentLevel = 8;
constexpr size_t kFewestToShowNoise = 3;

/// Returns Chernoff's bound on the chance of `hits` or more in `trials`. It is exact if all are
/// hits.
double binomial_tail(double hits, double trials, double chance) {
  const double share = hits / trials;
  if (share <= chance) return 1;
  const double misses = trials - hits;
  return std::pow(chance / share, hits) *
         (misses > 0 ? std::pow((1 - chance) / (1 - share), misses) : 1);
}

/// Splits one benchmark's series of measurements into levels, which are stretches of commits with a
/// steady value. If changes are judged as ratios, all values here are logarithms.
class LevelSearch {
 public:
  LevelSearch(const ScaledSeries& series, const Spikes& own, const Spikes& pooled,
              size_t group_size)
      : series_(series), own_(own), pooled_(pooled), tests_(static_cast<double>(group_size)) {}

  /// Returns the index at which each stretch of commits with a steady value begins, followed by the
  /// length of the series.
  std::vector<size_t> bounds() const {
    const size_t size = series_.values.size();
    std::vector<size_t> starts;
    for (size_t count = std::min(kLongestRecentLevel, size - 1); count > 0; --count) {
      const size_t start = size - count;
      if (!is_edge(start) || (!starts.empty() && start - starts.back() < kShortestLevel)) continue;
      std::vector<size_t> earlier = starts.empty() ? older_starts(start) : starts;
      if (!is_recent_level(earlier.back(), start)) continue;
      starts = std::move(earlier);
      starts.push_back(start);
    }
    if (starts.empty()) starts = older_starts(size);
    starts.push_back(size);
    return starts;
  }

  /// Returns the smallest relative rise at the newest commit that would have counted as a change,
  /// or nothing if a rise has been shown or ruled out. `begin` is the index of the series' last
  /// change, or zero if it has none.
  std::optional<double> detectable(size_t begin) const {
    const size_t newest = series_.values.size() - 1;
    const double threshold = series_.source->limits.threshold;
    if (begin == newest) return std::nullopt;
    if (newest >= kFewestToShowNoise && series_.noise <= threshold &&
        series_.values[newest] - series_.level(begin, newest) <=
            std::max(std::log1p(threshold), 2 * series_.noise)) {
      return std::nullopt;
    }
    double rise = std::log1p(threshold);
    while (!is_beyond_chance({rise}, begin, newest)) rise += std::max(rise / 50, 1e-3);
    return std::expm1(rise);
  }

 private:
  bool is_gross(double size) const {
    return series_.source->limits.scale == Scale::relative &&
           std::abs(size) > std::log(0.9 * kGrossRatio);
  }

  /// Returns the rate of spikes (single outlying points). One series has too few to estimate it, so
  /// this is the rate pooled over all series, unless the series' own is higher by more than a
  /// standard deviation.
  double spike_rate(double own_count, double pooled_count) const {
    return std::max(pooled_count / std::max(pooled_.chances(), 1.0),
                    (own_count - std::sqrt(own_count)) / std::max(own_.chances(), 1.0));
  }

  double chance_of_noise(double size) const {
    return std::erfc(std::abs(size) / series_.noise / M_SQRT2) / 2;
  }

  /// Returns the chance that one point strays at least as far as `size` from the series' steady
  /// value.
  double chance_beyond(double size) const {
    return spike_rate(own_.count_beyond(size), pooled_.count_beyond(size)) + chance_of_noise(size);
  }

  /// True if all the points from `start` on lie clearly above the point before `start`, or all
  /// clearly below it.
  bool is_edge(size_t start) const {
    const auto first = series_.values.begin() + static_cast<std::ptrdiff_t>(start);
    const auto [low, high] = std::minmax_element(first, series_.values.end());
    const double before = *(first - 1);
    const double gap = std::clamp(before, *low, *high) - before;
    return series_.is_large(before, before + 2 * gap);
  }

  /// True if the measurements from index `start` on are a real change from those between `begin`
  /// and `start`: too far off to be noise, and too many or too alike to be isolated outliers.
  /// `sizes` has their differences from the earlier median, smallest first.
  bool is_beyond_chance(const std::vector<double>& sizes, size_t begin, size_t start) const {
    const double least = sizes.front();
    const auto count = static_cast<double>(sizes.size());
    const bool shows_noise = start >= kFewestToShowNoise || sizes.size() > 1;
    if (!is_gross(least) && !(shows_noise && is_beyond_noise(least, count, begin, start)))
      return false;
    if (start < kFewestToShowNoise) return true;
    const double mode = series_.share_of_mode(series_.level(begin, start) + least, least, start);
    double chance = std::max(chance_beyond(least), mode);
    for (size_t i = 1; i < sizes.size(); ++i)
      chance *= std::max(chance_of_another(least, sizes[i]), mode);
    const bool is_worse = (least > 0) != series_.source->higher_is_better;
    if (sizes.size() == 1 || !is_worse) return chance * tests_ < kAlphaOfRecentLevels;
    return chance * tests_ < (sizes.size() == 2 ? kAlphaOfTwoSpikes : kAlphaOfOlderLevels);
  }

  /// Given that one measurement is an outlier by `least`, returns the chance that a second one,
  /// which is off by `size`, would by luck be so similar to the first or so far out. Measurements
  /// after a real change tend to agree, while chance outliers come in all sizes.
  double chance_of_another(double least, double size) const {
    const double gap = std::max(std::abs(size - least), 1.5 * series_.noise);
    const double window = std::max(gap, 3 * series_.noise);
    const double alike =
        spike_rate(own_.count_near(least, window), pooled_.count_near(least, window)) * gap /
            window +
        chance_of_noise(least);
    return std::min({chance_beyond(least), alike, 2 * chance_beyond(size)});
  }

  bool is_beyond_noise(double size, double count, size_t begin, size_t start) const {
    constexpr double kVarianceOfMedian = M_PI / 2;
    const double error =
        series_.noise *
        std::sqrt(1 / count + kVarianceOfMedian / static_cast<double>(start - begin));
    const auto freedom = static_cast<double>(series_.values.size() - 2);
    return p_value_above({std::abs(size), error, freedom}) * tests_ < kAlphaOfRecentLevels;
  }

  /// True if the measurements from index `start` on all differ from the median of those between
  /// `begin` and `start`, in the same direction and by more than chance explains.
  bool is_recent_level(size_t begin, size_t start) const {
    const size_t end = series_.values.size();
    const double level = series_.level(begin, start);
    std::vector<double> sizes;
    for (size_t i = start; i < end; ++i) sizes.push_back(series_.values[i] - level);
    std::sort(sizes.begin(), sizes.end(),
              [](double a, double b) { return std::abs(a) < std::abs(b); });
    const double least = sizes.front();
    const auto is_on_its_side = [&](double size) { return size * least > 0; };
    if (!std::all_of(sizes.begin(), sizes.end(), is_on_its_side) ||
        !series_.is_large(level, series_.level(start, end))) {
      return false;
    }
    if (sizes.size() > 1) {
      return moves_floor(begin, start, end, least) && is_beyond_chance(sizes, begin, start);
    }
    const auto usual = [&](const std::vector<double>& ends) {
      return median({ends.begin() + static_cast<std::ptrdiff_t>(begin), ends.end() - 1});
    };
    const bool ranges_apart = least > 0 ? series_.lows.back() > usual(series_.highs)
                                        : series_.highs.back() < usual(series_.lows);
    const auto is_as_far = [&](double value) { return (value - level) / least > 0.9; };
    const bool seen_before =
        std::any_of(series_.values.begin() + static_cast<std::ptrdiff_t>(begin),
                    series_.values.end() - 1, is_as_far);
    return ranges_apart && !seen_before && is_beyond_chance(sizes, begin, start);
  }

  /// True if, from the commit at index `start` on, the fastest repetitions moved by over a third of
  /// `size`, the change in the median time. A change of code moves them too, but a median that only
  /// flips between the two modes of a bimodal timing does not.
  bool moves_floor(size_t begin, size_t start, size_t end, double size) const {
    return (series_.floor(start, end) - series_.floor(begin, start)) / size > 1.0 / 3;
  }

  /// Supposes that the true value from index `begin` to `end` is `level - size`. Returns the chance
  /// that outliers alone would put as many measurements nearer to `level` as were observed there.
  double chance_of_level(size_t begin, size_t end, double level, double size) const {
    double hits = 0;
    for (size_t i = begin; i < end; ++i) hits += (series_.values[i] - level) / size > -0.5 ? 1 : 0;
    return binomial_tail(
        hits, static_cast<double>(end - begin),
        std::max(chance_beyond(size / 2), series_.share_of_mode(level, size, end)));
  }

  /// Returns the size of the proposed change at bounds[index] if it could be chance or is too small
  /// to count, and infinity if it is credible.
  double size_unless_credible(const std::vector<size_t>& bounds, size_t index) const {
    const auto [begin, start, end] =
        std::tuple(bounds[index - 1], bounds[index], bounds[index + 1]);
    const double before = series_.level(begin, start);
    const double after = series_.level(start, end);
    const double size = after - before;
    if (!series_.is_large(before, after) || !moves_floor(begin, start, end, size))
      return std::abs(size);
    // A value that held for only two commits counts as a change only if it is far too large to be
    // noise, or is at the end of the series, where a revert must show at once.
    const bool is_brief =
        start - begin == kShortestLevel || (end - start == kShortestLevel && end < bounds.back());
    if (is_brief && !is_gross(size)) return std::abs(size);
    const double chance = std::max(chance_of_level(start, end, after, size),
                                   chance_of_level(begin, start, before, -size));
    const auto places = static_cast<double>(series_.values.size());
    return chance * places * tests_ < kAlphaOfOlderLevels ? INFINITY : std::abs(size);
  }

  /// Returns the index at which each stretch of steady values begins, among the points before
  /// `end`. It starts from proposed change points, and repeatedly drops those that could be chance
  /// and are smaller than the changes next to them.
  std::vector<size_t> older_starts(size_t end) const {
    std::vector<size_t> bounds = propose_levels(
        {series_.values.begin(), series_.values.begin() + static_cast<std::ptrdiff_t>(end)},
        series_.noise);
    while (true) {
      std::vector<double> sizes(bounds.size(), INFINITY);
      for (size_t i = 1; i + 1 < bounds.size(); ++i) {
        sizes[i] = size_unless_credible(bounds, i);
      }
      std::vector<size_t> kept{0};
      for (size_t i = 1; i + 1 < bounds.size(); ++i) {
        const bool follows_a_drop = kept.back() != bounds[i - 1];
        if (std::isinf(sizes[i]) || follows_a_drop || sizes[i] > sizes[i - 1] ||
            sizes[i] > sizes[i + 1]) {
          kept.push_back(bounds[i]);
        }
      }
      if (kept.size() + 1 == bounds.size()) return kept;
      bounds = std::move(kept);
      bounds.push_back(end);
    }
  }

  const ScaledSeries& series_;
  const Spikes& own_;
  const Spikes& pooled_;
  double tests_;
};

double median_value(const Series& series, size_t begin, size_t end) {
  std::vector<double> values(end - begin);
  for (size_t i = begin; i < end; ++i) values[i - begin] = series.points[i].value;
  return median(values);
}

}  // namespace

bool ChangeLimits::are_exceeded(double before, double after) const {
  return std::abs(after - before) >
         std::max(threshold * (scale == Scale::relative ? before : 1), difference);
}

std::vector<SeriesFindings> find_change_points(const std::vector<Series>& group) {
  const std::vector<ScaledSeries> scaled(group.begin(), group.end());
  const std::vector<Spikes> spikes = spikes_of(scaled);
  std::vector<SeriesFindings> findings(group.size());
  for (size_t k = 0; k < group.size(); ++k) {
    const Series& series = group[k];
    findings[k].noise = scaled[k].noise;
    const LevelSearch search(scaled[k], spikes[k], spikes.back(), group.size());
    const std::vector<size_t> bounds = search.bounds();
    for (size_t i = 1; i + 1 < bounds.size(); ++i) {
      findings[k].change_points.push_back(
          {bounds[i], median_value(series, bounds[i - 1], bounds[i]),
           median_value(series, bounds[i], bounds[i + 1]), bounds[i] + 1 == series.points.size()});
    }
    if (series.limits.scale == Scale::relative) {
      findings[k].detectable = search.detectable(bounds[bounds.size() - 2]);
    }
  }
  return findings;
}

}  // namespace fastalign::compare
