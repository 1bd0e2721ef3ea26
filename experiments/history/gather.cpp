#include "experiments/history/trends.hpp"

#include "support/errors.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

namespace fastalign::compare {
namespace {

/// Returns the benchmark case names that two different programs have both reported for the same
/// commit.
std::set<std::string> shared_names(const Environment& environment, const Names& names) {
  std::set<std::string> shared;
  for (const CommitRuns& commit : environment.commits) {
    if (commit.runs.size() < 2) continue;
    std::unordered_map<NameId, const Run*> first_run;
    for (const Run* run : commit.runs) {
      if (run->program.empty()) continue;
      for (const Figure& figure : run->figures) {
        if (first_run.emplace(figure.case_id, run).first->second->program != run->program) {
          shared.insert(names[figure.case_id]);
        }
      }
    }
  }
  return shared;
}

/// Follows the benchmark cases of one machine and build configuration from commit to commit.
class Gatherer {
 public:
  Gatherer(const Environment& environment, const Names& names, const bench::NameFilter& filter)
      : environment_(environment),
        names_(names),
        filter_(filter),
        shared_(shared_names(environment, names)) {
    for (size_t position = 0; position < environment.commits.size(); ++position)
      add_commit(position);
  }

  void move_to(Trends& trends) {
    const size_t newest = environment_.commits.size() - 1;
    for (auto& [name, one] : cases_) {
      if (!one.wanted) continue;
      const size_t first = trends.series.size();
      for (auto& [metric, trend] : one.trends) trends.series.push_back(std::move(trend));
      std::sort(trends.series.begin() + static_cast<std::ptrdiff_t>(first), trends.series.end(),
                [](const Trend& a, const Trend& b) { return a.metric < b.metric; });
      if (one.since > newest) continue;
      const bool is_news = one.noted_at == newest;
      trends.unmeasured.push_back({&environment_, name,
                                   is_news ? one.kind : UnmeasuredCase::Kind::absent, one.since,
                                   is_news ? one.reason : ""});
    }
  }

 private:
  static constexpr size_t kNever = SIZE_MAX;

  /// Tracks one benchmark case through the history. Its members that name a commit are indices into
  /// the list of commits that were measured on this machine and build configuration.
  struct Case {
    const std::string* name = nullptr;
    bool wanted = false;
    std::map<NameId, Trend> trends;
    size_t measured_at = kNever;
    const Run* fastest = nullptr;  ///< the benchmark's fastest run at its last measured commit
    double seconds = 0;            ///< the benchmark case's time in the run `fastest`
    size_t since = kNever;         ///< the commit index from which measurements are missing
    size_t noted_at = kNever;      ///< the commit index of the last failure, skip or omission
    UnmeasuredCase::Kind kind = UnmeasuredCase::Kind::absent;
    std::string reason;
  };

  Case& case_named(const std::string& name, const Run& run) {
    const bool needs_program = !run.program.empty() && shared_.count(name) > 0;
    const auto [place, added] =
        cases_.try_emplace(needs_program ? name + " in " + run.program : name);
    if (added) {
      place->second.name = &place->first;
      place->second.wanted = filter_.takes(place->first);
    }
    return place->second;
  }

  Case& case_of(NameId id, const Run& run) {
    if (const auto known = by_id_.find(id); known != by_id_.end()) return *known->second;
    Case& found = case_named(names_[id], run);
    if (shared_.count(names_[id]) == 0) by_id_[id] = &found;
    return found;
  }

  /// Returns the measurement. A time is converted to match the newest run, since versions of Google
  /// Benchmark differ in whether they divide it by the thread count.
  Measurement converted(const Figure& figure, const Run& run) const {
    if (names_[figure.metric] != kSeconds) return figure.measurement;
    const double factor = thread_time_factor(names_[figure.case_id], run.build,
                                             environment_.commits.back().runs.back()->build);
    const auto [value, low, high] = figure.measurement;
    return {value * factor, low * factor, high * factor};
  }

  /// Records which benchmark cases the run measured, skipped or failed. Among runs of one commit,
  /// the later decides whether a case failed, but a measurement takes precedence over a skip.
  void note_outcomes(const Run& run, size_t position) {
    for (const Figure& figure : run.figures) {
      Case& one = case_of(figure.case_id, run);
      if (one.measured_at != position) {
        std::tie(one.measured_at, one.fastest, one.seconds) = std::tuple(position, &run, INFINITY);
      }
      one.since = position + 1;
      if (names_[figure.metric] != kSeconds) continue;
      if (const double seconds = converted(figure, run).value; seconds < one.seconds) {
        std::tie(one.fastest, one.seconds) = std::pair(&run, seconds);
      }
    }
    const auto note = [&](const std::string& name, UnmeasuredCase::Kind kind,
                          const std::string& reason) {
      Case& one = case_named(name, run);
      const bool has_failed = one.noted_at == position && one.kind == UnmeasuredCase::Kind::failed;
      const bool has_word = one.noted_at == position && kind == UnmeasuredCase::Kind::unfinished;
      if (kind != UnmeasuredCase::Kind::failed &&
          (one.measured_at == position || has_failed || has_word))
        return;
      if (kind != UnmeasuredCase::Kind::skipped) one.since = std::min(one.since, position);
      std::tie(one.noted_at, one.kind, one.reason) = std::tuple(position, kind, reason);
    };
    for (const auto& [name, reason] : run.skipped)
      note(name, UnmeasuredCase::Kind::skipped, reason);
    for (const std::string& name : run.missing) note(name, UnmeasuredCase::Kind::unfinished, "");
    for (const auto& [name, error] : run.failed) note(name, UnmeasuredCase::Kind::failed, error);
  }

  /// Adds a run's measurements to each benchmark's series. A commit may have several runs, and a
  /// benchmark's point comes from its fastest. With `as_points`, this handles the benchmarks for
  /// which `run` is that fastest one. Otherwise it records the rest as extra values of their
  /// points.
  void add_figures(const Run& run, size_t commit, bool as_points) {
    for (const Figure& figure : run.figures) {
      Case& one = case_of(figure.case_id, run);
      if (!one.wanted || (one.fastest == &run) != as_points) continue;
      Trend& trend = one.trends[figure.metric];
      const std::string& metric = names_[figure.metric];
      if (trend.environment == nullptr)
        trend = {&environment_, *one.name, figure.case_id, metric, {}, {}, {}, {}};
      if (!trend.runs.empty() && trend.series.commits.back() == commit) {
        trend.other_values.emplace(trend.runs.size() - 1, converted(figure, run).value);
        continue;
      }
      trend.series.higher_is_better = metric == kMrr || run.higher_is_better.count(metric) > 0;
      trend.series.points.push_back(converted(figure, run));
      trend.series.commits.push_back(commit);
      trend.runs.push_back(&run);
    }
  }

  void add_commit(size_t position) {
    const auto& [commit, runs] = environment_.commits[position];
    for (const Run* run : runs) note_outcomes(*run, position);
    for (const Run* run : runs) add_figures(*run, commit, true);
    if (runs.size() == 1) return;
    for (const Run* run : runs) add_figures(*run, commit, false);
  }

  const Environment& environment_;
  const Names& names_;
  const bench::NameFilter& filter_;
  std::set<std::string> shared_;
  std::map<std::string, Case> cases_;
  std::unordered_map<NameId, Case*> by_id_;
};

}  // namespace

Trends gather_trends(const Timeline& timeline, const bench::NameFilter& filter) {
  Trends trends{&timeline, {}, {}};
  for (const Environment& environment : timeline.environments) {
    Gatherer(environment, *timeline.names, filter).move_to(trends);
  }
  if (trends.series.empty() && trends.unmeasured.empty() && !filter.text().empty()) {
    throw InputError(fmt::format("--filter '{}' matches none of the cases", filter.text()));
  }
  return trends;
}

}  // namespace fastalign::compare
