#pragma once

// The time and the memory that a case may take.

#include "experiments/bench/cases/case.hpp"

#include <nlohmann/json_fwd.hpp>

#include <string>
#include <vector>

namespace fastalign::bench {

/// A case that names its method has both caps, whether or not they are given.
void set_caps(std::vector<Case>& cases, Caps given);

/// Whether the case of this row met a cap that it would meet again.
bool would_recur(const nlohmann::json& row, Caps caps);

/// Why a case is not worth starting, if `other` is the same on a smaller problem, and its `row`
/// shows it at a cap; or nothing.
std::string why_hopeless(const Case& benchmark, const Case& other, const nlohmann::json& row);

}  // namespace fastalign::bench
