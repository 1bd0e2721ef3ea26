#pragma once

// What happens to a case in its own process.

#include "experiments/bench/cases/case.hpp"

#include <nlohmann/json_fwd.hpp>

namespace fastalign::bench {

/// Sets the case up once, times it and checks it. Gives `problem`, the sizes, and either `skipped`
/// or `rows`, with the measured keys of each repetition. Throws if the result is wrong.
nlohmann::json measure(const Case& benchmark, const Kernels& kernels);

/// Runs the case's kernels and nothing else, so that no check is in their hardware counters.
void run_for_counters(const Case& benchmark, const Kernels& kernels);

/// In a worker: runs the peer once for each repetition, and scores its matrix. Gives `peer`, which
/// describes it, and one of `rows`, `skipped` and `error`.
nlohmann::json measure_peer(const Case& benchmark, const Problem& problem);

}  // namespace fastalign::bench
