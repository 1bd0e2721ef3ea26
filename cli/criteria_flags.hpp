#pragma once

#include "experiments/compare/criteria.hpp"

#include <string>
#include <vector>

namespace CLI {
class App;
}

namespace fastalign::cli {

/// The changes that count, for `compare`, `gate` and `history`.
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
  /// Those too of a command that can fail.
  void declare_for_verdict(CLI::App& app);
  /// The flag of a command that reads result files.
  void declare_counters(CLI::App& app);

  compare::Criteria checked() const;
};

}  // namespace fastalign::cli
