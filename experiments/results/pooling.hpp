#pragma once

#include <nlohmann/json_fwd.hpp>

#include <set>
#include <string>
#include <vector>

namespace fastalign::compare {

/// Merges the result rows of benchmark suites that were run separately, as if they were one run. A
/// benchmark that is in several suites gets the repetitions and the labels from all of them.
/// Repetitions that were timed under different conditions are left out, with a warning.
nlohmann::json pooled_rows(const std::vector<nlohmann::json>& suites,
                           std::set<std::string>& warnings);

}  // namespace fastalign::compare
