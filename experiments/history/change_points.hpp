#pragma once

#include "experiments/history/store.hpp"

namespace fastalign::compare {

/// A change point is a lasting change in a series' level. The output calls it a step.
struct ChangePoint {
  size_t index = 0;  ///< the first point of the new level
  double before = 0;
  double after = 0;
  bool provisional = false;  ///< true if only the newest point shows the change
};

enum class Scale { relative, absolute };

/// Holds the limits that a change must exceed to count.
struct ChangeLimits {
  double threshold = 0;  ///< a fraction of the earlier level, or a plain difference
  Scale scale = Scale::relative;
  double difference = 0;

  bool are_exceeded(double before, double after) const;
};

struct Series {
  std::vector<Measurement> points;  ///< the points, oldest first; positive on a relative scale
  std::vector<size_t> commits;      ///< each point's commit, for matching points across series
  ChangeLimits limits;
  bool higher_is_better = false;
};

struct SeriesFindings {
  std::vector<ChangePoint> change_points;
  double noise = 0;  ///< the standard deviation, of logarithms on a relative scale
  /// Holds the smallest relative rise of the newest point that would have counted, if a rise beyond
  /// the limits has been neither shown nor ruled out.
  std::optional<double> detectable;
};

/// Finds the changes of level that stand out from each series' noise and spikes. The series are one
/// metric in one environment: they share an error rate, and their spike statistics are pooled.
std::vector<SeriesFindings> find_change_points(const std::vector<Series>& group);

}  // namespace fastalign::compare
