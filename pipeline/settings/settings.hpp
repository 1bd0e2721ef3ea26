#pragma once

// These functions check that settings are compatible, for both the command and the Python module.

#include "kernels/runtime/configuration.hpp"
#include "pipeline/problem/problem.hpp"
#include "pipeline/settings/tables.hpp"

#include <string>
#include <vector>

namespace fastalign {

/// Throws an InputError unless kernels exist for this combination of settings and MPI rank count.
void validate_settings(const Configuration& configuration);

/// Validates the requested kernel settings. If they select the sparse approximation, it also throws
/// if tuning parameters were given, or if a row would store fewer than `top_k` matches.
void validate_settings(const Variant& variant, Index top_k);

/// Returns the parameters that the configuration's solver really uses. The sparse approximation
/// does not propagate the node cost, so its `gamma` is zero. Throws an InputError if a parameter
/// that the solver cannot honour was changed from its default.
Parameters as_computed(Parameters parameters, const Configuration& configuration);

/// Returns why the configuration cannot run on several MPI ranks, or an empty string if it can.
std::string why_not_spread(const Configuration& configuration);

}  // namespace fastalign
