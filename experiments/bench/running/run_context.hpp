#pragma once

#include "experiments/bench/running/run.hpp"

#include <nlohmann/json_fwd.hpp>

namespace fastalign::bench {

/// Returns the `context` of a run's result file. `all` is the whole selection, and `cases` is the
/// shard of it that this run measures.
nlohmann::json context_of(const BenchOptions& options, const std::vector<Case>& cases,
                          const std::vector<Case>& all);

}  // namespace fastalign::bench
