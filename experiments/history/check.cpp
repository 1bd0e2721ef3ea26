#include "experiments/history/check.hpp"

#include "experiments/history/trends_output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace fastalign::compare {
namespace {

bool is_current(const Environment& environment, const Timeline& timeline) {
  const CommitRuns& latest = environment.commits.back();
  return latest.commit + 1 == timeline.commits.size() ||
         std::any_of(latest.runs.begin(), latest.runs.end(), [&](const Run* run) {
           return run->measured > timeline.commits.back().first_measured;
         });
}

/// Returns the part of an earlier regression, `change`, that remains at the newest commit. Returns
/// nothing if that part is too small to count, or the user has accepted the regression.
std::optional<ChangePoint> what_stands_of(ChangePoint change, const Trend& trend,
                                          const Criteria& criteria) {
  const std::vector<ChangePoint>& all = trend.findings.change_points;
  // A regression counts as undone as soon as the newest measurement is back near the old value,
  // even if that one measurement could be a chance dip.
  const double newest = trend.series.points.back().value;
  if (!trend.is_worse(change) || !trend.is_worse({0, change.before, newest}) ||
      !trend.series.limits.are_exceeded(change.before, 2 * newest - change.before)) {
    return std::nullopt;
  }
  if (change.index != all.back().index) {
    change.after = all.back().after;
    ChangeLimits limits = trend.series.limits;
    limits.threshold = std::max(limits.threshold, 2 * trend.findings.noise);
    if (!trend.is_worse(change) || !limits.are_exceeded(change.before, change.after))
      return std::nullopt;
  }
  const auto slowdown =
      trend.metric == kSeconds ? std::optional(change.after / change.before - 1) : std::nullopt;
  if (criteria.acceptance(trend.name, slowdown) != nullptr) return std::nullopt;
  return change;
}

void judge_trend(const Trend& trend, const Criteria& criteria, size_t recent, HistoryCheck& check) {
  // A regression fails the check only for `recent` commits. Of the older ones, only the one that
  // started from the best value is reported.
  std::optional<ChangePoint> older;
  std::optional<ChangePoint> regression;
  for (const ChangePoint& change : trend.findings.change_points) {
    const std::optional<ChangePoint> standing = what_stands_of(change, trend, criteria);
    if (!standing || regression) continue;
    if (change.index + recent >= trend.series.points.size()) {
      regression = standing;
    } else if (!older || trend.is_worse({0, standing->before, older->before})) {
      older = standing;
    }
  }
  if (older) check.older.push_back({&trend, *older});
  if (regression) check.regressions.push_back({&trend, *regression});
  if (!regression && trend.metric == kSeconds && trend.findings.detectable)
    check.undecided.push_back(&trend);
}

void judge_unmeasured(const UnmeasuredCase& one, const Criteria& criteria, size_t recent,
                      HistoryCheck& check) {
  using Kind = UnmeasuredCase::Kind;
  const bool can_be_excused = one.kind == Kind::skipped || one.kind == Kind::absent;
  if (can_be_excused && (one.since + recent < one.environment->commits.size() ||
                         criteria.acceptance(one.name, std::nullopt) != nullptr)) {
    return;
  }
  // A benchmark that is merely absent from the newest results gives only a warning, since its suite
  // may not have been run this time.
  (one.kind == Kind::absent ? check.warnings : check.broken)
      .push_back(fmt::format("{} on {}: {}", one.name, one.environment->label(),
                             text_of(*check.trends, one)));
}

}  // namespace

HistoryCheck check_newest(const Trends& trends, const Criteria& criteria, size_t recent) {
  HistoryCheck check;
  check.trends = &trends;
  std::set<const Environment*> current;
  for (const Environment& environment : trends.timeline->environments) {
    if (!is_current(environment, *trends.timeline)) continue;
    current.insert(&environment);
    // An unfinished run is reported as a whole only if it does not list its missing benchmark
    // cases, which are otherwise reported one by one.
    if (const Run& last = *environment.commits.back().runs.back();
        last.unfinished && last.missing.empty()) {
      check.broken.push_back(fmt::format("the run on {} is unfinished", environment.label()));
    }
  }
  bool has_past = false;
  for (const Trend& trend : trends.series) {
    if (current.count(trend.environment) == 0 ||
        trend.series.commits.back() != trend.environment->commits.back().commit) {
      continue;
    }
    has_past = has_past || trend.series.points.size() > 1;
    judge_trend(trend, criteria, recent, check);
  }
  for (const UnmeasuredCase& one : trends.unmeasured) {
    if (current.count(one.environment) > 0) judge_unmeasured(one, criteria, recent, check);
  }
  if (!check.regressions.empty() || !check.broken.empty() ||
      (criteria.strict && !check.warnings.empty())) {
    check.outcome = Outcome::fail;
  } else if (!has_past) {
    check.outcome = Outcome::no_verdict;
  } else if (!check.undecided.empty()) {
    check.outcome = Outcome::undecided;
  }
  return check;
}

}  // namespace fastalign::compare
