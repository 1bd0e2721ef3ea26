#pragma once

// These functions tell which combinations of settings the kernels support.

#include "kernels/runtime/configuration.hpp"
#include "support/index.hpp"

#include <optional>

namespace fastalign {

/// A setting (`axis`) whose value rules out a feature, such as running on several MPI ranks. The
/// caller's error message names it as a command-line flag or as a Python keyword argument.
struct AxisConflict {
  std::string_view axis;
  std::string value;
  std::string_view reason;
};

/// Returns the setting, if any, that rules out approximating the transport plan by a sparse one.
std::optional<AxisConflict> conflict_with_sparse_plan(const Configuration& configuration);

/// Returns the setting that rules out running on several MPI ranks, if there is one.
std::optional<AxisConflict> conflict_with_ranks(const Configuration& configuration);

/// Returns why no kernels exist for this configuration, or an empty string if they do.
std::string why_unsupported(const Configuration& configuration);

/// Automatic compression to 16 bits needs a plan with at least this many entries. A smaller plan's
/// matrices stay in cache, so compression would cost accuracy and save little.
inline constexpr Offset kLeastPairsForRounding = Offset{2048} * 2048;

/// Returns the setting, if any, that rules out compressing the cost's matrices to 16 bits.
std::optional<AxisConflict> conflict_with_compression(const Configuration& configuration);

/// Decides whether to compress the cost's matrices to 16 bits, if the setting is `automatic`. It
/// does so for a large rows × cols transport plan, if the kernels support it and indistinguishable
/// nodes are merged (the baselines of the paper's ablation do not merge them). The kernels treat an
/// unresolved `automatic` as off.
Configuration with_compression_for(Index rows, Index cols, Configuration configuration);

}  // namespace fastalign
