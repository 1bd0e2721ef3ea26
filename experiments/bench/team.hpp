#pragma once

// Under a launcher, the first rank runs the benchmarks, and the others wait for the cases that need
// them. MPI starts once in a process, so those cases run in the ranks themselves, not in workers.

#include <fastalign/experiments/bench/case.hpp>

#include <nlohmann/json_fwd.hpp>

namespace fastalign::bench {

/// The first rank's side. Returns what a worker would. A failure ends the job.
nlohmann::json measure_on_ranks(const Case& benchmark, const Kernels& kernels);

/// The first rank's last word to the others.
void dismiss_ranks();

/// The other ranks' side, until they are dismissed.
void serve_cases(const Kernels& kernels);

}  // namespace fastalign::bench
