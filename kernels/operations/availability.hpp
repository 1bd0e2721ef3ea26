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

std::optional<AxisConflict> conflict_with_compression(const Configuration& configuration);

/// Returns true if a problem with so many pairs of nodes is compressed. Compression::automatic
/// compresses large problems wherever the kernels can, but not for a baseline of the ablation.
bool uses_compression(const Configuration& configuration, double pairs);

/// Returns the configuration with Compression::automatic replaced by its choice for so many pairs.
Configuration with_compression_for(double pairs, Configuration configuration);

}  // namespace fastalign
