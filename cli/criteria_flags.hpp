#pragma once

#include "experiments/compare/criteria.hpp"

#include <string>
#include <vector>

namespace CLI {
class App;
}

namespace fastalign::cli {

/// These flags decide what counts as a regression in `compare`, `gate` and `history`.
struct CriteriaFlags {
  double threshold = 100 * compare::Criteria{}.threshold;
  double memory_threshold = 100 * compare::Criteria{}.memory_threshold;
  double mrr_tolerance = compare::Criteria{}.mrr_tolerance;
  double alpha = compare::Criteria{}.alpha;
  std::string filter;
  std::vector<std::string> case_thresholds;
  std::optional<std::string> accepted;
  std::vector<std::string> counters;
  bool strict = false;

  void declare(CLI::App& app);
  /// Declares the threshold and filter flags, and also --accept and --strict, for a command that
  /// passes or fails.
  void declare_for_verdict(CLI::App& app);
  /// Declares --counter, which names a benchmark counter in the result files to compare as well.
  void declare_counters(CLI::App& app);

  compare::Criteria checked() const;
};

}  // namespace fastalign::cli
