#pragma once

// These functions tell which configurations have kernels.

#include "kernels/runtime/configuration.hpp"
#include "support/index.hpp"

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

/// The matrices of a smaller plan stay in cache, so 16 bits would cost accuracy and save little.
inline constexpr Offset kLeastPairsForRounding = Offset{2048} * 2048;

/// Returns the setting that rules out compression, if there is one.
std::optional<AxisConflict> conflict_with_compression(const Configuration& configuration);

/// Returns the configuration with Compression::automatic replaced by on or off, for a plan of this
/// size. It is on for a large plan wherever the kernels can compress, but not for the paper's rungs
/// of the ablation, which have no classes. The kernels themselves take automatic for off.
Configuration with_compression_for(Index rows, Index cols, Configuration configuration);

}  // namespace fastalign
