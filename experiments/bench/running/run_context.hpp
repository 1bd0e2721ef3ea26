#pragma once

#include "experiments/bench/running/run.hpp"

#include <nlohmann/json_fwd.hpp>

namespace fastalign::bench {

/// Returns the `context` of a run's result file. `cases` are this shard's part of `all`.
nlohmann::json context_of(const BenchOptions& options, const std::vector<Case>& cases,
                          const std::vector<Case>& all);

}  // namespace fastalign::bench
