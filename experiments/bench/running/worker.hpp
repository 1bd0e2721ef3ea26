#pragma once

// Kokkos takes its thread count once, so each case runs in a process of its own: this program,
// started again as `bench --worker`. That also gives a case its own peak memory and a clean
// time-out. The request is JSON on standard input, and the reply JSON on standard output.

#include "experiments/bench/cases/prediction.hpp"
#include "support/process/process.hpp"

#include <nlohmann/json_fwd.hpp>

namespace fastalign::bench {

enum class Task { measure, count, calibrate, rates };

/// Those of the environment that Google Benchmark would take for flags, and so write files or run
/// nothing.
std::vector<std::string> google_benchmark_variables();

/// Starts a worker on the case's threads.
Command worker_command(Task task, const Case& benchmark);

/// Measured in a worker. They are the nominal ones if that fails.
Rates rates_in_worker(Device device);

/// A case as text, for another process.
std::string encoded(const Case& benchmark);
Case decoded(const std::string& text);

/// What the worker replied, or `error` with how it ended.
nlohmann::json reply_of(const Completion& completion);

/// The worker's side. Returns the exit status.
int run_worker(const Kernels& kernels);

// Under a launcher, the first rank runs the benchmarks, and the others wait for the cases that need
// them. MPI starts once in a process, so those cases run in the ranks themselves, not in workers.

/// The first rank's side. Returns what a worker would. A failure ends the job.
nlohmann::json measure_on_ranks(const Case& benchmark, const Kernels& kernels);

/// The first rank's last word to the others.
void dismiss_ranks();

/// The other ranks' side, until they are dismissed.
void serve_cases(const Kernels& kernels);

}  // namespace fastalign::bench
