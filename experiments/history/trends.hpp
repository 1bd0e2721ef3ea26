#pragma once

#include "experiments/compare/criteria.hpp"
#include "experiments/compare/slowest_step.hpp"
#include "experiments/history/change_points.hpp"
#include "experiments/history/timeline.hpp"
#include "experiments/results/context.hpp"

namespace fastalign::compare {

/// A trend follows one metric of one benchmark case on one machine and build configuration. If a
/// commit was measured more than once, its point is from the run in which the case was fastest,
/// since a disturbance only adds time.
struct Trend {
  const Environment* environment = nullptr;
  std::string name;
  NameId case_id = 0;
  std::string metric;
  Series series;
  std::vector<const Run*> runs;  ///< the run that each point comes from
  /// If a commit was measured more than once, this holds the values from its slower runs, keyed by
  /// the index of that commit's point in the series.
  std::multimap<size_t, double> other_values;
  SeriesFindings findings;

  bool is_worse(const ChangePoint& change) const {
    return (change.after > change.before) != series.higher_is_better;
  }
};

/// Describes a benchmark case that was measured or failed at some commit, and has no measurement at
/// the newest commit of its machine and build configuration. The JSON lists these as "lapses".
struct UnmeasuredCase {
  enum class Kind { failed, unfinished, skipped, absent };

  const Environment* environment = nullptr;
  std::string name;
  Kind kind = Kind::absent;
  /// Indexes the commit in `environment->commits` from which the benchmark case has had no
  /// measurement.
  size_t since = 0;
  std::string reason;
};

/// The trends point into their Timeline, which must outlive them.
struct Trends {
  const Timeline* timeline = nullptr;
  std::vector<Trend> series;
  std::vector<UnmeasuredCase> unmeasured;

  const Commit& commit_at(const Trend& trend, size_t point) const {
    return timeline->commits[trend.series.commits[point]];
  }
};

/// Collects a series for each metric of each benchmark case, without searching for change points.
/// Throws an InputError if the filter matches no case.
Trends gather_trends(const Timeline& timeline, const bench::NameFilter& filter);

/// Collects a series for each metric of each benchmark case, and finds the lasting changes in each.
Trends trends_of(const Timeline& timeline, const Criteria& criteria);

/// Lists the possible causes of a lasting change in a benchmark's measurements.
struct ChangeCauses {
  std::optional<StepLoss> step;         ///< the algorithm step that slowed down the most, if any
  std::vector<Difference> differences;  ///< the changes in the build and the tuning
};

ChangeCauses causes_of(const Trends& trends, const Trend& trend, const ChangePoint& change);

}  // namespace fastalign::compare
