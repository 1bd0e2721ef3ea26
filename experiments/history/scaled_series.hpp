#pragma once

#include "experiments/history/change_points.hpp"
#include "experiments/history/spikes.hpp"

namespace fastalign::compare {

/// Holds a series on the scale where its noise is uniform, with estimates of that noise.
struct ScaledSeries {
  explicit ScaledSeries(const Series& series);

  double scaled(double value) const;
  double unscaled(double value) const;
  /// Returns the median of the points from `begin` to `end`.
  double level(size_t begin, size_t end) const;
  /// Returns the lower quartile of the fastest repetitions of the points from `begin` to `end`.
  double floor(size_t begin, size_t end) const;
  /// Returns the share of the recent points before `end` that are at `level`, if the series keeps
  /// flipping to it at random from `distance` away, and otherwise zero.
  double share_of_mode(double level, double distance, size_t end) const;
  bool is_large(double before, double after) const;

  const Series* source;
  std::vector<double> values;
  std::vector<double> lows;
  std::vector<double> highs;
  double noise = 0;                               ///< the standard deviation about the levels
  std::vector<std::pair<size_t, double>> spikes;  ///< the index and the signed size of each
  double spike_chances = 0;
};

/// Returns the spikes of each series of a group, followed by the pooled spikes of all of them.
std::vector<Spikes> spikes_of(const std::vector<ScaledSeries>& group);

}  // namespace fastalign::compare
