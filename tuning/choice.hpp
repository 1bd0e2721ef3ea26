#pragma once

#include "kernels/runtime/configuration.hpp"
#include "pipeline/align.hpp"

#include <optional>
#include <string>

#pragma GCC visibility push(default)
namespace fastalign {

struct TuningChoice {
  Tuning tuning;
  std::string source;       ///< flag, tuned or heuristic
  std::string explanation;  ///< one line: where the value came from, or why no entry was used
};

/// Returns the nearest entry of the tuning files, or else a guess from the cache sizes. A given
/// `block_width` overrides only that parameter. A bad file never makes it throw. Zero threads mean
/// the default count.
TuningChoice choose_tuning(std::optional<int> block_width, const ProblemSize& size,
                           const Configuration& configuration, int threads);

}  // namespace fastalign
#pragma GCC visibility pop
