#pragma once

// Caps are the limits on the time and the memory that a case may use.

#include "experiments/bench/cases/case.hpp"

#include <nlohmann/json_fwd.hpp>

#include <string>
#include <vector>

namespace fastalign::bench {

/// Gives every case the `given` limits on time and memory. In comparisons with other aligners, a
/// limit that is not given has a default: one hour, and for the other aligners 90% of the available
/// memory.
void set_caps(std::vector<Case>& cases, Caps given);

/// True if the result `row` records running out of time or memory, and its case would run out again
/// under the limits `caps`.
bool would_recur(const nlohmann::json& row, Caps caps);

/// Returns a reason to skip `benchmark` if `other` is the same case on a smaller problem and its
/// `row` shows that it ran out of time or memory. Otherwise returns an empty string.
std::string why_hopeless(const Case& benchmark, const Case& other, const nlohmann::json& row);

}  // namespace fastalign::bench
