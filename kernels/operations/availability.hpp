#pragma once

// Which configurations have kernels.

#include "kernels/runtime/configuration.hpp"

#include <optional>

namespace fastalign {

/// A value of an axis that rules something out. The caller spells it as a flag or as a keyword.
struct AxisConflict {
  std::string_view axis;
  std::string value;
  std::string_view reason;
};

/// What keeps the configuration from having a sparse plan, if anything does.
std::optional<AxisConflict> conflict_with_sparse_plan(const Configuration& configuration);

/// What keeps it from being spread over ranks, if anything does.
std::optional<AxisConflict> conflict_with_ranks(const Configuration& configuration);

/// Why no kernels exist for this configuration, or an empty string where they do.
std::string why_unsupported(const Configuration& configuration);

}  // namespace fastalign
