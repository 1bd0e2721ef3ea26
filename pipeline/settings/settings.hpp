#pragma once

// Which settings go together, for the command and the Python module alike.

#include "kernels/runtime/configuration.hpp"
#include "pipeline/problem/problem.hpp"
#include "pipeline/settings/parameters.hpp"

#include <optional>
#include <string>
#include <vector>

namespace fastalign {

/// Throws an InputError unless there are kernels for the configuration on these ranks, with that
/// b_c if one is asked for, and its plan can give `top_k` matches for each node.
void validate_settings(Configuration configuration, std::optional<int> block_width, Index top_k);

/// The parameters as the configuration's solver takes them: for the sparse plan, γ is zero. Throws
/// an InputError for one that it cannot honour, unless that has its default value.
Parameters as_computed(Parameters parameters, const Configuration& configuration);

/// Why the configuration cannot be spread over ranks, or an empty string.
std::string why_not_spread(const Configuration& configuration);

}  // namespace fastalign
