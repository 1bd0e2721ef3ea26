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

/// Changes are current / baseline - 1.
struct TimeTest {
  double low = 0;  ///< the interval has confidence 1 - alpha for this case, over all its looks
  double high = 0;
  double p_value = 1;  ///< corrected for cases and looks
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
  /// On each side, for an ambiguous case that a practical number would settle.
  std::optional<int> repetitions_needed;
  /// The smallest slowdown that the test would have caught, where one above the threshold has been
  /// neither shown nor ruled out.
  std::optional<double> detectable;
  std::optional<StepLoss> step;  ///< only for a case that is slower
  std::vector<Difference> tuning_differences;
  CounterChange memory;
  CounterChange mrr;
  std::map<std::string, CounterChange> counters;
  std::vector<std::string> notes;
  bool accepted = false;  ///< it regressed, as the file of accepted changes allows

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
  std::vector<Difference> differences;  ///< of the machines and the builds
  std::vector<std::string> warnings;
  std::vector<CaseComparison> cases;

  bool fails() const;
  Outcome outcome() const;
  /// The smallest slowdown that would have been caught in every undecided case, if there is one.
  std::optional<double> detectable() const;
  /// The geometric mean of the ratios of time, less 1. Absent if no case ran on both sides.
  std::optional<double> mean_change() const;
};

/// Judges every case of either side. Throws an InputError for different machines, unless forced.
Comparison compare_results(Results baseline, const Results& current, const Criteria& criteria,
                           bool force = false);

/// The reasons to distrust the verdicts.
std::vector<std::string> warnings_about(const Comparison& comparison, const Results& baseline,
                                        const Results& current);

}  // namespace fastalign::compare
