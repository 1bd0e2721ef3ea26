#pragma once

// These functions run a benchmark case inside the child (worker) process that was started for it.

#include "experiments/bench/cases/case.hpp"

#include <nlohmann/json_fwd.hpp>

namespace fastalign::bench {

/// Sets the case up once, times it and checks it. Returns the sizes under `problem`, and either
/// `skipped` or `rows`, which has each repetition's measurements. Throws if the result is wrong.
nlohmann::json measure(const Case& benchmark, const Kernels& kernels);

/// Runs the case's kernels and nothing else, so that no check is in their hardware counters.
void run_for_counters(const Case& benchmark, const Kernels& kernels);

/// Runs another aligner (a peer) once for each repetition, and scores its alignment matrix. The
/// JSON result has the key `peer`, which describes the aligner, and one of `rows`, `skipped` and
/// `error`. Call it only in the child process that was started for this benchmark.
nlohmann::json measure_peer(const Case& benchmark, const Problem& problem);

}  // namespace fastalign::bench
