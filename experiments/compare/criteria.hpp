#pragma once

// What the user counts as a regression.

#include "experiments/bench/cases/name_filter.hpp"

#include <optional>
#include <string>
#include <vector>

namespace fastalign::compare {

/// Resident memory moves by whole huge pages from one run to the next.
inline constexpr double kMemoryJitterBytes = 4 << 20;

/// A ratio of times that no noise explains, however few the repetitions.
inline constexpr double kGrossRatio = 3;
/// The same, where two repetitions or more show it.
inline constexpr double kRepeatedGrossRatio = 2;

struct CaseThreshold {
  bench::NameFilter cases;
  double threshold = 0;
};

/// A counter that is judged besides time, memory and MRR.
struct JudgedCounter {
  std::string name;
  bool higher_is_better = false;
};

/// A line of the file of accepted changes.
struct AcceptedChange {
  std::string cases;               ///< a whole name, in which * stands for any text
  std::optional<double> slowdown;  ///< if given, it accepts up to this much time and nothing else
  std::string reason;

  bool names(const std::string& name) const;
};

/// Throws an InputError that names the file.
std::vector<AcceptedChange> read_accepted_changes(const std::string& path);

struct Criteria {
  double threshold = 0.05;         ///< the least change of time that counts
  double alpha = 0.05;             ///< the chance of any false finding, over all cases and looks
  double memory_threshold = 0.05;  ///< the least growth of peak memory that counts
  double mrr_tolerance = 0.003;    ///< the largest fall of MRR that passes
  bench::NameFilter filter{};
  std::vector<CaseThreshold> case_thresholds{};  ///< the last that takes a case applies
  std::vector<AcceptedChange> accepted{};
  std::vector<JudgedCounter> counters{};
  bool strict = false;  ///< a warning fails too

  std::vector<std::string> counter_names() const;
  double threshold_for(const std::string& name) const;

  /// The line that accepts a case's regression, or null. `slowdown` is absent where more than its
  /// time is worse.
  const AcceptedChange* acceptance(const std::string& name, std::optional<double> slowdown) const;
};

}  // namespace fastalign::compare
