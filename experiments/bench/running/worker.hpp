#pragma once

// Kokkos fixes its thread count at start-up, so each benchmark case runs in its own worker process:
// this program, started again as `bench --worker`. That also gives a case its own peak memory and a
// clean time-out. The request is JSON on standard input, and the reply is JSON on standard output.

#include "experiments/bench/cases/prediction.hpp"
#include "support/process/process.hpp"

#include <nlohmann/json_fwd.hpp>

namespace fastalign::bench {

enum class Task { measure, count, calibrate, rates };

/// Returns the environment variables that Google Benchmark would read as flags, which could make it
/// write files or run nothing.
std::vector<std::string> google_benchmark_variables();

/// Returns the command that starts a worker process with the case's thread count.
Command worker_command(Task task, const Case& benchmark);

/// Measures the device's bandwidth and FLOP rates in a worker process, or returns those of a modest
/// machine if that fails.
Rates rates_in_worker(Device device);

/// Serialises a case for another process.
std::string encoded(const Case& benchmark);
Case decoded(const std::string& text);

/// Returns the worker's reply, or an `error` that says how the worker ended.
nlohmann::json reply_of(const Completion& completion);

/// Serves one request in the worker process, and returns the exit status.
int run_worker(const Kernels& kernels);

// Under an MPI launcher, the first rank runs the benchmarks, and the others wait for the cases that
// need them. MPI starts only once in a process, so those cases run in the ranks themselves, and not
// in worker processes.

/// Measures a case on the ranks, and returns the same reply as a worker process. Only the first
/// rank calls it. A failure ends the job.
nlohmann::json measure_on_ranks(const Case& benchmark, const Kernels& kernels);

/// Tells the other ranks that there are no more benchmark cases. Only the first rank calls it.
void dismiss_ranks();

/// Runs the first rank's requests on each other rank, until dismiss_ranks() is called.
void serve_cases(const Kernels& kernels);

}  // namespace fastalign::bench
