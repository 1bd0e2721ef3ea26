#pragma once

// These functions check that settings are compatible, for both the command and the Python module.

#include "kernels/runtime/configuration.hpp"
#include "pipeline/problem/problem.hpp"
#include "pipeline/settings/tables.hpp"

#include <string>
#include <vector>

namespace fastalign {

/// Throws an InputError unless there are kernels for the configuration on these ranks.
void validate_settings(const Configuration& configuration);

/// Validates the requested kernel settings. It also throws if they select the sparse plan together
/// with tuning parameters, or with fewer than `top_k` entries in each row.
void validate_settings(const Variant& variant, Index top_k);

/// Returns the parameters that the configuration's solver really uses: for the sparse plan, the
/// diffusion weight γ is zero. Throws an InputError for a parameter that the solver cannot honour,
/// unless it has its default.
Parameters as_computed(Parameters parameters, const Configuration& configuration);

/// Returns why the configuration cannot run on several MPI ranks, or an empty string if it can.
std::string why_not_spread(const Configuration& configuration);

}  // namespace fastalign
