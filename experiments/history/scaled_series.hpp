#pragma once

#include "experiments/history/change_points.hpp"
#include "experiments/history/spikes.hpp"

namespace fastalign::compare {

/// Holds one benchmark's measurements over the commits, with estimates of their noise. If changes
/// are judged as ratios, it holds their logarithms, on which the noise is uniform.
struct ScaledSeries {
  explicit ScaledSeries(const Series& series);

  double scaled(double value) const;
  double unscaled(double value) const;
  /// Returns the median of the points from `begin` to `end`.
  double level(size_t begin, size_t end) const;
  /// Takes the fastest repetition at each commit from index `begin` to `end`, and returns their
  /// lower quartile.
  double floor(size_t begin, size_t end) const;
  /// Detects a bimodal series. If it keeps flipping at random between `level - distance` and
  /// `level`, returns the share of the recent points before `end` that are at `level`. Otherwise
  /// returns zero.
  double share_of_mode(double level, double distance, size_t end) const;
  bool is_large(double before, double after) const;

  const Series* source;
  std::vector<double> values;
  std::vector<double> lows;
  std::vector<double> highs;
  double noise = 0;  ///< the standard deviation of the noise
  /// Holds the index and the signed size of each spike, which is a single outlying point.
  std::vector<std::pair<size_t, double>> spikes;
  double spike_chances = 0;
};

/// Returns the spikes (single outlying points) of each series, followed by the pooled spikes of all
/// of them.
std::vector<Spikes> spikes_of(const std::vector<ScaledSeries>& group);

}  // namespace fastalign::compare
