#pragma once

#include "experiments/history/store.hpp"

namespace fastalign::compare {

/// A change point is a lasting change in a metric from one commit on. The output calls it a step.
struct ChangePoint {
  size_t index = 0;  ///< the index of the first point after the change
  double before = 0;
  double after = 0;
  bool provisional = false;  ///< true if only the newest point shows the change
};

enum class Scale { relative, absolute };

/// Holds the limits that a change must exceed to count.
struct ChangeLimits {
  double threshold = 0;  ///< the least change, as a fraction or, if `scale` says so, a difference
  Scale scale = Scale::relative;
  double difference = 0;

  bool are_exceeded(double before, double after) const;
};

struct Series {
  /// Holds one measurement for each commit, oldest first. They must be positive if `limits` has a
  /// relative scale.
  std::vector<Measurement> points;
  std::vector<size_t> commits;  ///< each point's commit, for matching points across series
  ChangeLimits limits;
  bool higher_is_better = false;
};

struct SeriesFindings {
  std::vector<ChangePoint> change_points;
  double noise = 0;  ///< the standard deviation of the values, or of their logs on a relative scale
  /// Holds the smallest relative rise at the newest commit that would have been detected, if a rise
  /// beyond the threshold has been neither shown nor ruled out.
  std::optional<double> detectable;
};

/// Finds the lasting changes that stand out from each series' noise and outliers. The series are
/// those of one metric on one machine and build configuration: they share a significance level, and
/// their outlier statistics are pooled.
std::vector<SeriesFindings> find_change_points(const std::vector<Series>& group);

}  // namespace fastalign::compare
