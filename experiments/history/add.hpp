#pragma once

#include "experiments/compare/criteria.hpp"
#include "experiments/history/store.hpp"

namespace fastalign::compare {

/// Holds what the user says about results that are added to the history, such as their commit. An
/// empty field is filled in from the results or from git.
struct RunLabels {
  std::string commit;
  std::string date;
  std::string machine;
  std::string configuration;
  std::vector<JudgedCounter> counters;
};

/// Adds results, and the runs of the other histories in `stores`, to the history file at `path`,
/// under a lock. Nothing in the file is replaced, and a file that cannot be read is left alone.
/// Returns a line about each input.
std::string add_to_history(const std::string& path, const std::vector<Results>& results,
                           const RunLabels& labels, const std::vector<History>& stores = {});

}  // namespace fastalign::compare
