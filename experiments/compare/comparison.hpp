#pragma once

#include <fastalign/experiments/compare/results.hpp>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace fastalign::compare {

struct Criteria {
  double threshold = 0.05;         ///< the least change of time that counts
  double alpha = 0.05;             ///< the chance of any false finding, over all cases and looks
  double memory_threshold = 0.05;  ///< the least growth of peak memory that counts
  double mrr_tolerance = 0.003;    ///< the largest fall of MRR that passes
};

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
  std::optional<double> change;
  std::optional<TimeTest> test;
  /// On each side, for an ambiguous case that a practical number would settle.
  std::optional<int> repetitions_needed;
  CounterChange peak_rss_bytes;
  CounterChange mrr;
  std::vector<std::string> notes;

  bool fails() const;
};

struct Comparison {
  std::string baseline;
  std::string current;
  Criteria criteria;
  bool paired = false;
  std::vector<std::string> warnings;
  std::vector<CaseComparison> cases;

  bool fails() const;
};

/// Judges every case of either side. Throws an InputError for different machines, unless forced.
Comparison compare_results(const Results& baseline, const Results& current,
                           const Criteria& criteria, bool force = false);

std::string as_text(const Comparison& comparison);

/// GitHub's dialect. Names and messages from the files stay plain text.
std::string as_markdown(const Comparison& comparison);

std::string as_json(const Comparison& comparison);

}  // namespace fastalign::compare
