#pragma once

#include <nlohmann/json_fwd.hpp>

#include <set>
#include <string>
#include <vector>

namespace fastalign::compare {

/// The rows of separate suites as those of one run. A case that they share has the repetitions and
/// the studies of each. Repetitions that were timed in another way are left out, with a warning.
nlohmann::json pooled_rows(const std::vector<nlohmann::json>& suites,
                           std::set<std::string>& warnings);

}  // namespace fastalign::compare
