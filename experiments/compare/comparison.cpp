#include "experiments/compare/comparison.hpp"

#include "experiments/compare/counters.hpp"
#include "experiments/compare/estimate.hpp"
#include "support/errors.hpp"
#include "support/files/base_names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

namespace fastalign::compare {
namespace {

constexpr int kMostRepetitionsAdvised = 1000;

/// Holds a benchmark case that has enough repetitions for a statistical test. Its verdict must
/// wait, since its p-value is corrected for those of the other cases.
struct Pending {
  size_t index = 0;
  Estimate ratio;
  double rank_p = 0;  ///< the p-value of the signed-rank test, if the times are paired
};

/// Fills in all that can be said of a benchmark case without a statistical test. Either `baseline`
/// or `current` may be null.
CaseComparison describe(const CaseResult* baseline, const CaseResult* current,
                        const Criteria& criteria) {
  CaseComparison result;
  result.name = (baseline != nullptr ? baseline : current)->name;
  result.threshold = criteria.threshold_for(result.name);
  const bool had = baseline != nullptr && baseline->measured();
  const bool has = current != nullptr && current->measured();
  const bool had_failed = baseline != nullptr && !baseline->error.empty();
  if (had) {
    result.baseline_seconds = baseline->median_seconds();
    result.baseline_range = baseline->range();
    result.baseline_repetitions = baseline->repetitions();
  }
  if (has) {
    result.current_seconds = current->median_seconds();
    result.current_range = current->range();
    result.current_repetitions = current->repetitions();
  }

  if (had && has) {
    result.change = *result.current_seconds / *result.baseline_seconds - 1;
    result.tuning_differences = differences(baseline->tuning, current->tuning);
  } else if (current != nullptr && !current->error.empty()) {
    result.verdict = Verdict::failed;
    result.notes.push_back(current->error);
  } else if (has) {
    result.verdict = Verdict::added;
    if (had_failed) result.notes.push_back("it failed in the baseline: " + baseline->error);
  } else if (had || had_failed) {
    result.verdict = Verdict::vanished;
    result.notes.push_back(current == nullptr ? "it is absent from the current results"
                                              : "it is now skipped: " + current->skipped);
  } else {
    result.verdict = Verdict::skipped;
    result.notes.push_back((current != nullptr ? current : baseline)->skipped);
  }
  return result;
}

Interval interval_of_change(const Estimate& ratio, const Criteria& criteria, int looks) {
  const auto [low, high] = confidence_interval(ratio, 1 - criteria.alpha / looks);
  return {std::expm1(low), std::expm1(high)};
}

/// True if even the upper end of the confidence interval is a slowdown within the threshold.
/// `looks` is the number of interim tests among which the significance level is divided.
bool rules_out_slowdown(const Estimate& ratio, double threshold, const Criteria& criteria,
                        int looks) {
  return p_value_below(ratio, std::log1p(threshold)) <= criteria.alpha / looks / 2;
}

Verdict verdict_of(const Estimate& ratio, double corrected_p, double threshold,
                   const Criteria& criteria, int looks) {
  const double change = std::expm1(ratio.value);
  if (std::abs(change) > threshold && corrected_p < criteria.alpha) {
    return change > 0 ? Verdict::slower : Verdict::faster;
  }
  const bool within = rules_out_slowdown(ratio, threshold, criteria, looks) &&
                      (threshold >= 1 ||
                       p_value_above(ratio, std::log1p(-threshold)) <= criteria.alpha / looks / 2);
  return within ? Verdict::same : Verdict::ambiguous;
}

/// Estimates the repetitions that would decide the benchmark case, if its change and variance stay
/// the same.
void advise(const Pending& one, const Criteria& criteria, int looks, double tests,
            CaseComparison& result) {
  const int done = std::min(result.baseline_repetitions, result.current_repetitions);
  const auto settles = [&](int count) {
    const Estimate expected = with_more_repetitions(one.ratio, static_cast<double>(count) / done);
    const double rank_p = one.rank_p * std::pow(0.5, count - done);
    return rules_out_slowdown(expected, result.threshold, criteria, looks) ||
           verdict_of(expected, std::max(two_sided_p_value(expected), rank_p) * tests,
                      result.threshold, criteria, looks) != Verdict::ambiguous;
  };
  if (done >= kMostRepetitionsAdvised || !settles(kMostRepetitionsAdvised)) {
    result.notes.emplace_back(
        "too near the threshold for its noise: a quieter machine or another --threshold would "
        "settle it");
    return;
  }
  int too_few = done;
  int enough = kMostRepetitionsAdvised;
  while (enough - too_few > 1) {
    const int middle = (too_few + enough) / 2;
    (settles(middle) ? enough : too_few) = middle;
  }
  result.repetitions_needed = enough;
  result.notes.push_back(
      fmt::format("about {} repetitions a side would settle it; it has {}", enough, done));
}

void judge_times(const std::vector<Pending>& pending, int looks, Comparison& comparison) {
  const Criteria& criteria = comparison.criteria;
  std::vector<double> p_values;
  p_values.reserve(pending.size());
  for (const Pending& one : pending) {
    p_values.push_back(std::max(two_sided_p_value(one.ratio), one.rank_p) * looks);
  }
  p_values = holm_adjusted(p_values);

  for (size_t i = 0; i < pending.size(); ++i) {
    const Estimate& ratio = pending[i].ratio;
    CaseComparison& result = comparison.cases[pending[i].index];
    const auto [low, high] = interval_of_change(ratio, criteria, looks);
    result.change = std::expm1(ratio.value);
    result.test = {low, high, p_values[i]};
    const Verdict tested = verdict_of(ratio, p_values[i], result.threshold, criteria, looks);
    if (result.verdict == Verdict::ambiguous) result.verdict = tested;
    if (result.verdict != Verdict::ambiguous ||
        rules_out_slowdown(ratio, result.threshold, criteria, looks)) {
      result.detectable.reset();
      continue;
    }
    const double tests = static_cast<double>(pending.size()) * looks;
    const double by_test = std::expm1(detectable_log_ratio(ratio, criteria.alpha / tests));
    result.detectable = std::max(std::min(by_test, *result.detectable), result.threshold);
    advise(pending[i], criteria, looks, tests, result);
  }
}

/// Judges changes so large that they need no statistical test, and so no minimum of repetitions.
Verdict gross_verdict(const CaseResult& before, const CaseResult& after, double threshold) {
  const double change = after.median_seconds() / before.median_seconds() - 1;
  if (std::abs(change) <= threshold) return Verdict::ambiguous;
  if (is_grossly_slower(after, before)) return Verdict::slower;
  return is_grossly_slower(before, after) ? Verdict::faster : Verdict::ambiguous;
}

/// Holds the conditions that all benchmark cases of one comparison share.
struct Conditions {
  bool paired = false;
  double alpha_per_case = 0;
  bool baseline_has_outliers = false;
};

/// Judges a benchmark case as far as is possible without the other cases' p-values. If it has
/// enough repetitions for a statistical test, returns the estimated time ratio for that test.
std::optional<Pending> judge_alone(const CaseResult& before, const CaseResult& after,
                                   const Conditions& conditions, CaseComparison& result) {
  const bool in_pairs =
      conditions.paired && before.seconds.size() == after.seconds.size() && !before.aggregate;
  result.step = largest_step_loss(before.step_seconds, after.step_seconds, in_pairs);
  result.verdict = gross_verdict(before, after, result.threshold);
  result.detectable = std::max(least_gross_ratio(before, after) - 1, result.threshold);
  const int count = std::min(before.repetitions(), after.repetitions());
  if (count >= kLeastRepetitions) {
    if (!in_pairs) return Pending{0, unpaired_log_ratio(before, after), 0};
    return Pending{0, paired_log_ratio(before.seconds, after.seconds),
                   signed_rank_p_value(before.seconds, after.seconds)};
  }
  if (*result.change > result.threshold && !conditions.baseline_has_outliers &&
      is_far_beyond_steady_times(after, before, conditions.alpha_per_case)) {
    result.verdict = Verdict::slower;
  }
  if (result.verdict != Verdict::ambiguous) {
    result.detectable.reset();
    return std::nullopt;
  }
  result.repetitions_needed = kLeastRepetitions;
  result.notes.push_back(fmt::format("too few repetitions to tell: it has {}, and needs {} or more",
                                     count, kLeastRepetitions));
  return std::nullopt;
}

void explain_slowdown(CaseComparison& result) {
  if (result.verdict != Verdict::slower) {
    result.step.reset();
    return;
  }
  if (result.step) result.notes.push_back(text_of(*result.step));
  if (!result.tuning_differences.empty()) {
    result.notes.push_back("its tuning differs: " + text_of(result.tuning_differences));
  }
}

/// Returns how the machines and builds of the two runs differ. Throws an InputError if the machines
/// differ, unless `force` is set.
std::vector<Difference> differences_of(const Results& baseline, const Results& current,
                                       bool force) {
  std::vector<Difference> found = machine_differences(baseline, current);
  if (!found.empty() && !force) {
    throw InputError(fmt::format(
        "{} and {} come from different machines ({}). Measure both on one machine, or pass --force",
        baseline.source, current.source, text_of(found)));
  }
  for (const Difference& one : differences(baseline.build, current.build)) found.push_back(one);
  return found;
}

/// Marks a regression as accepted if the criteria allow it. A failed benchmark case is never
/// accepted.
void apply_acceptance(const Criteria& criteria, CaseComparison& result) {
  if (!result.regressed() || result.verdict == Verdict::failed) return;
  const AcceptedChange* line =
      criteria.acceptance(result.name, result.has_worse_counter() ? std::nullopt : result.change);
  result.accepted = line != nullptr;
  if (result.accepted && !line->reason.empty()) result.notes.push_back("accepted: " + line->reason);
}

std::string label_of(const Results& results) {
  if (results.commit.empty()) return base_name(results.source);
  return fmt::format("{} ({:.12})", base_name(results.source), results.commit);
}

}  // namespace

std::string_view name_of(Verdict verdict) {
  switch (verdict) {
    case Verdict::faster:
      return "faster";
    case Verdict::slower:
      return "slower";
    case Verdict::same:
      return "same";
    case Verdict::ambiguous:
      return "ambiguous";
    case Verdict::failed:
      return "failed";
    case Verdict::vanished:
      return "vanished";
    case Verdict::added:
      return "new";
    case Verdict::skipped:
      break;
  }
  return "skipped";
}

bool CaseComparison::has_worse_counter() const {
  return memory.regressed || mrr.regressed ||
         std::any_of(counters.begin(), counters.end(),
                     [](const auto& counter) { return counter.second.regressed; });
}

bool CaseComparison::regressed() const {
  return verdict == Verdict::slower || verdict == Verdict::failed || verdict == Verdict::vanished ||
         has_worse_counter();
}

bool Comparison::fails() const { return outcome() == Outcome::fail; }

Outcome Comparison::outcome() const {
  if (!unfinished.empty() ||
      std::any_of(cases.begin(), cases.end(), [](const auto& one) { return one.fails(); })) {
    return Outcome::fail;
  }
  if (criteria.strict && !warnings.empty()) return Outcome::fail;
  if (!mean_change()) return Outcome::no_verdict;
  return detectable() ? Outcome::undecided : Outcome::pass;
}

std::optional<double> Comparison::detectable() const {
  std::optional<double> largest;
  for (const CaseComparison& one : cases) largest = std::max(largest, one.detectable);
  return largest;
}

std::optional<double> Comparison::mean_change() const {
  std::vector<double> logs;
  for (const CaseComparison& one : cases) {
    if (one.change) logs.push_back(std::log1p(*one.change));
  }
  if (logs.empty()) return std::nullopt;
  return std::expm1(trimmed_mean(logs, 0));
}

Comparison compare_results(Results baseline, const Results& current, const Criteria& criteria,
                           bool force) {
  if (baseline.cases.empty()) throw InputError(baseline.source + " holds no cases to compare with");
  Comparison comparison;
  comparison.baseline = label_of(baseline);
  comparison.current = label_of(current);
  comparison.criteria = criteria;
  comparison.paired = baseline.interleaving && current.interleaving &&
                      baseline.interleaving->id == current.interleaving->id;
  comparison.differences = differences_of(baseline, current, force);
  if (baseline.unfinished) comparison.unfinished.push_back(base_name(baseline.source));
  if (current.unfinished) comparison.unfinished.push_back(base_name(current.source));
  const Conditions conditions{
      comparison.paired, criteria.alpha / static_cast<double>(baseline.cases.size()),
      std::any_of(baseline.cases.begin(), baseline.cases.end(), has_far_outlier)};

  std::unordered_map<std::string_view, const CaseResult*> unmatched;
  for (const CaseResult& after : current.cases) unmatched[after.name] = &after;
  std::vector<Pending> pending;
  for (CaseResult& before : baseline.cases) {
    if (!criteria.filter.takes(before.name)) continue;
    before.scale_times(thread_time_factor(before.name, baseline.build, current.build));
    const auto match = unmatched.extract(before.name);
    const CaseResult* after = match ? match.mapped() : nullptr;
    CaseComparison& result = comparison.cases.emplace_back(describe(&before, after, criteria));
    if (after == nullptr || !result.change) continue;
    judge_counters(before, *after, criteria, conditions.alpha_per_case, result);
    if (std::optional<Pending> test = judge_alone(before, *after, conditions, result)) {
      test->index = comparison.cases.size() - 1;
      pending.push_back(*test);
    }
  }
  for (const CaseResult& after : current.cases) {
    if (unmatched.count(after.name) > 0 && criteria.filter.takes(after.name)) {
      comparison.cases.push_back(describe(nullptr, &after, criteria));
    }
  }
  if (comparison.cases.empty()) {
    throw InputError(
        fmt::format("--filter '{}' matches none of the cases", criteria.filter.text()));
  }
  judge_times(pending, comparison.paired ? current.interleaving->looks : 1, comparison);
  for (CaseComparison& result : comparison.cases) {
    explain_slowdown(result);
    apply_acceptance(criteria, result);
  }
  comparison.warnings = warnings_about(comparison, baseline, current);
  return comparison;
}

}  // namespace fastalign::compare
