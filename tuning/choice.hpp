#pragma once

#include <fastalign/kernels/base/configuration.hpp>
#include <fastalign/pipeline/align.hpp>
#include <fastalign/tuning/tuning_file.hpp>

#include <optional>
#include <string>

namespace fastalign {

struct TuningChoice {
  Tuning tuning;
  std::string source;       ///< flag, tuned or heuristic
  std::string explanation;  ///< one line: where the value came from, or why no entry was used
};

/// What `--block-width` means: the given b_c or, for `auto`, the nearest entry of the tuning file,
/// else the guess from the cache sizes. Never throws on account of that file. Zero threads mean the
/// default count.
TuningChoice choose_tuning(std::optional<int> block_width, const ProblemSize& size,
                           const Configuration& configuration, int threads);

/// The choice for `auto`, on any machine and from any file.
TuningChoice choose_tuning_from(const TuningFile& file, const Machine& machine,
                                const ProblemShape& problem, const Configuration& configuration,
                                int threads);

}  // namespace fastalign
