#pragma once

#include "experiments/compare/criteria.hpp"
#include "experiments/history/store.hpp"

namespace fastalign::compare {

/// What the user says of results. Where a field is empty, the results or git say it.
struct RunLabels {
  std::string commit;
  std::string date;
  std::string machine;
  std::string configuration;
  std::vector<JudgedCounter> counters;
};

/// Adds results, and the runs of other stores, under a lock. Nothing that the store holds is
/// replaced, and a store that cannot be read is left alone. Returns a line on each input.
std::string add_to_history(const std::string& path, const std::vector<Results>& results,
                           const RunLabels& labels, const std::vector<History>& stores = {});

}  // namespace fastalign::compare
