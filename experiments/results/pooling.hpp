#pragma once

#include <nlohmann/json_fwd.hpp>

#include <set>
#include <string>
#include <vector>

namespace fastalign::compare {

/// Merges the rows of separately run suites into those of one run. A shared case gets the
/// repetitions and the studies of each. Repetitions that were timed differently are left out, with
/// a warning.
nlohmann::json pooled_rows(const std::vector<nlohmann::json>& suites,
                           std::set<std::string>& warnings);

}  // namespace fastalign::compare
