#pragma once

#include "experiments/compare/criteria.hpp"
#include "experiments/compare/slowest_step.hpp"
#include "experiments/history/change_points.hpp"
#include "experiments/history/timeline.hpp"
#include "experiments/results/context.hpp"

namespace fastalign::compare {

/// A trend follows one metric of one case in one environment. If a commit was measured more than
/// once, its point is from the run in which the case was fastest, since a disturbance only adds
/// time.
struct Trend {
  const Environment* environment = nullptr;
  std::string name;
  NameId case_id = 0;
  std::string metric;
  Series series;
  std::vector<const Run*> runs;                ///< the run that each point comes from
  std::multimap<size_t, double> other_values;  ///< the values of a point's other runs, by its index
  SeriesFindings findings;

  bool is_worse(const ChangePoint& change) const {
    return (change.after > change.before) != series.higher_is_better;
  }
};

/// Describes a case that was measured or failed at some commit, and has no measurement at its
/// environment's newest commit. The JSON lists these as "lapses".
struct UnmeasuredCase {
  enum class Kind { failed, unfinished, skipped, absent };

  const Environment* environment = nullptr;
  std::string name;
  Kind kind = Kind::absent;
  size_t since = 0;  ///< the first of the environment's consecutive commits without a measurement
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

/// Gathers the series, and leaves their findings empty. Throws an InputError if the filter matches
/// no case.
Trends gather_trends(const Timeline& timeline, const bench::NameFilter& filter);

/// Gathers the series, and finds their change points.
Trends trends_of(const Timeline& timeline, const Criteria& criteria);

/// Lists what else changed at a trend's change point.
struct ChangeCauses {
  std::optional<StepLoss> step;         ///< the step that lost the most time, if time was lost
  std::vector<Difference> differences;  ///< the changes in the build and the tuning
};

ChangeCauses causes_of(const Trends& trends, const Trend& trend, const ChangePoint& change);

}  // namespace fastalign::compare
