#pragma once

#include "kernels/runtime/configuration.hpp"
#include "pipeline/align.hpp"

#include <optional>
#include <string>

#pragma GCC visibility push(default)
namespace fastalign {

struct TuningChoice {
  Tuning tuning;
  std::string source;  ///< where the block width came from: "flag", "tuned" or "heuristic"
  /// A line that says where the tuning came from, or why no stored one was used.
  std::string explanation;
};

/// Returns the stored tuning for the most similar problem, or else a guess from the cache sizes. A
/// given `block_width` overrides only that parameter. A bad tuning file never makes it throw. Zero
/// threads mean the default count.
TuningChoice choose_tuning(std::optional<int> block_width, const ProblemSize& size,
                           const Configuration& configuration, int threads);

}  // namespace fastalign
#pragma GCC visibility pop
