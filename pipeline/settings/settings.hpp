#pragma once

// Which settings go together, for the command and the Python module alike.

#include "kernels/runtime/configuration.hpp"
#include "pipeline/problem/problem.hpp"
#include "pipeline/settings/tables.hpp"

#include <string>
#include <vector>

namespace fastalign {

/// Throws an InputError unless there are kernels for the configuration on these ranks.
void validate_settings(const Configuration& configuration);

/// Also unless it uses the tuning that was given, and can give `top_k` matches for each node.
void validate_settings(const Variant& variant, Index top_k);

/// The parameters as the configuration's solver takes them: for the sparse plan, γ is zero. Throws
/// an InputError for one that it cannot honour, unless that has its default value.
Parameters as_computed(Parameters parameters, const Configuration& configuration);

/// Why the configuration cannot be spread over ranks, or an empty string.
std::string why_not_spread(const Configuration& configuration);

}  // namespace fastalign
