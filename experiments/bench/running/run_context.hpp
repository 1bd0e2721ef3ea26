#pragma once

#include "experiments/bench/running/run.hpp"

#include <nlohmann/json_fwd.hpp>

namespace fastalign::bench {

/// Returns the `context` object of a run's result file. `all` has every selected benchmark, and
/// `cases` has those that this job measures, which are fewer if the run is split among jobs.
nlohmann::json context_of(const BenchOptions& options, const std::vector<Case>& cases,
                          const std::vector<Case>& all);

}  // namespace fastalign::bench
