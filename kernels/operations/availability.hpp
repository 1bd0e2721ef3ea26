#pragma once

// These functions tell which configurations have kernels.

#include "kernels/runtime/configuration.hpp"

#include <optional>

namespace fastalign {

/// A setting whose value rules out a feature. The caller formats it as a flag or as a keyword.
struct AxisConflict {
  std::string_view axis;
  std::string value;
  std::string_view reason;
};

/// Returns the setting that rules out the sparse plan, if there is one.
std::optional<AxisConflict> conflict_with_sparse_plan(const Configuration& configuration);

/// Returns the setting that rules out running on several MPI ranks, if there is one.
std::optional<AxisConflict> conflict_with_ranks(const Configuration& configuration);

/// Returns why no kernels exist for this configuration, or an empty string if they do.
std::string why_unsupported(const Configuration& configuration);

}  // namespace fastalign
