#pragma once

// The criteria say what the user counts as a regression.

#include "experiments/bench/cases/name_filter.hpp"

#include <optional>
#include <string>
#include <vector>

namespace fastalign::compare {

/// Growth of resident memory up to this size is ignored, since it moves by whole huge pages from
/// one run to the next.
inline constexpr double kMemoryJitterBytes = 4 << 20;

/// Noise cannot explain a ratio of times this large, however few the repetitions.
inline constexpr double kGrossRatio = 3;
/// Noise cannot explain a ratio of times this large if two or more repetitions show it.
inline constexpr double kRepeatedGrossRatio = 2;

struct CaseThreshold {
  bench::NameFilter cases;
  double threshold = 0;
};

/// Names a counter that is judged in addition to time, memory and MRR.
struct JudgedCounter {
  std::string name;
  bool higher_is_better = false;
};

/// Holds one line of the file in which the user lists the regressions to accept.
struct AcceptedChange {
  std::string cases;               ///< a whole benchmark case name, in which * stands for any text
  std::optional<double> slowdown;  ///< the largest slowdown that is accepted, if limited
  std::string reason;

  bool names(const std::string& name) const;
};

/// Reads the user's list of accepted regressions. Throws an InputError that names the file if it is
/// unreadable or malformed.
std::vector<AcceptedChange> read_accepted_changes(const std::string& path);

struct Criteria {
  double threshold = 0.05;         ///< the smallest relative change in time that counts
  double alpha = 0.05;             ///< the chance of any false finding in the whole comparison
  double memory_threshold = 0.05;  ///< the least growth of peak memory that counts
  double mrr_tolerance = 0.003;    ///< the largest fall of MRR that passes
  bench::NameFilter filter{};
  /// Overrides `threshold` for some benchmark cases. The last entry that matches a case applies.
  std::vector<CaseThreshold> case_thresholds{};
  std::vector<AcceptedChange> accepted{};
  std::vector<JudgedCounter> counters{};
  bool strict = false;  ///< true if a warning also fails the comparison

  std::vector<std::string> counter_names() const;
  double threshold_for(const std::string& name) const;

  /// Returns the entry of `accepted` that accepts a benchmark case's regression, or null. Pass no
  /// `slowdown` if something other than the time got worse.
  const AcceptedChange* acceptance(const std::string& name, std::optional<double> slowdown) const;
};

}  // namespace fastalign::compare
