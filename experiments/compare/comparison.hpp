#pragma once

#include "experiments/compare/criteria.hpp"
#include "experiments/compare/outcome.hpp"
#include "experiments/compare/slowest_step.hpp"
#include "experiments/results/context.hpp"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace fastalign::compare {

enum class Verdict { faster, slower, same, ambiguous, failed, vanished, added, skipped };

std::string_view name_of(Verdict verdict);

/// Holds the statistical test of a change in time, where a change is current / baseline - 1.
struct TimeTest {
  /// `low` and `high` bound the confidence interval of the relative change in time. Its confidence
  /// is 1 - alpha for this one benchmark, even if it is tested repeatedly as measurements arrive.
  double low = 0;
  double high = 0;
  double p_value = 1;  ///< the p-value, corrected for testing many benchmarks, each several times
};

struct CounterChange {
  std::optional<double> baseline;
  std::optional<double> current;
  bool regressed = false;
};

struct CaseComparison {
  std::string name;
  Verdict verdict = Verdict::ambiguous;
  int baseline_repetitions = 0;
  int current_repetitions = 0;
  std::optional<double> baseline_seconds;
  std::optional<double> current_seconds;
  std::optional<Interval> baseline_range;
  std::optional<Interval> current_range;
  std::optional<double> change;
  double threshold = 0;
  std::optional<TimeTest> test;
  /// Estimates how many repetitions of the baseline and of the current build would decide an
  /// ambiguous benchmark case. It is empty if no practical number would.
  std::optional<int> repetitions_needed;
  /// Holds the smallest slowdown that the test would have caught, if a slowdown above the threshold
  /// has been neither shown nor ruled out.
  std::optional<double> detectable;
  /// For a slower case, this is the step of the algorithm that slowed down the most.
  std::optional<StepLoss> step;
  std::vector<Difference> tuning_differences;
  CounterChange memory;
  CounterChange mrr;
  std::map<std::string, CounterChange> counters;
  std::vector<std::string> notes;
  bool accepted = false;  ///< true if the benchmark regressed, but the user has accepted that

  bool has_worse_counter() const;
  bool regressed() const;
  bool fails() const { return regressed() && !accepted; }
};

struct Comparison {
  std::string baseline;
  std::string current;
  Criteria criteria;
  bool paired = false;
  std::vector<std::string> unfinished;  ///< the files of runs that were cut short
  std::vector<Difference> differences;  ///< how the machines and the builds differ
  std::vector<std::string> warnings;
  std::vector<CaseComparison> cases;

  bool fails() const;
  Outcome outcome() const;
  /// Returns the smallest slowdown that would have been detected in every benchmark that was too
  /// noisy for a verdict, or nothing if there is no such benchmark.
  std::optional<double> detectable() const;
  /// Returns the geometric mean of current time / baseline time, minus 1, or nothing if no
  /// benchmark case has both times.
  std::optional<double> mean_change() const;
};

/// Judges every benchmark case in either set of results. Throws an InputError if they come from
/// different machines, unless `force` is set.
Comparison compare_results(Results baseline, const Results& current, const Criteria& criteria,
                           bool force = false);

/// Returns warnings that make the comparison less trustworthy, such as that a machine was busy.
std::vector<std::string> warnings_about(const Comparison& comparison, const Results& baseline,
                                        const Results& current);

}  // namespace fastalign::compare
