#pragma once

// A job holds the searches of `fastalign tune` that run in one process. Kokkos fixes its thread
// count at start-up, so each thread count needs its own process.

#include "experiments/bench/cases/case.hpp"

#include <nlohmann/json.hpp>

#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

namespace fastalign::cli {

struct TuneTarget {
  std::string name;
  bench::Case setting;  ///< the problem, device and precision to tune for
};

struct TuneJob {
  std::vector<TuneTarget> targets;
  int threads = 0;  ///< the thread count, or zero for one thread per physical core
  std::optional<double> budget_seconds;
  bool exhaustive = false;
  bool stores = true;
  std::string counters;  ///< the likwid performance group to measure, or empty for none
};

// NOLINTNEXTLINE(bugprone-exception-escape): nlohmann's null constructor cannot throw
struct TuneOutcome {
  nlohmann::ordered_json document;  ///< the JSON report, which is null until a search has ended
  bool failed = false;
};

/// Runs each tuning search of the job, prints its result and adds it to `outcome`. Finished
/// searches stay in `outcome` if a later one throws.
void run_tune_job(const TuneJob& job, std::ostream& out, TuneOutcome& outcome);

/// Does run_tune_job() in a child process, which is this program started as `tune --worker`.
void run_tune_job_in_child(const TuneJob& job, std::ostream& out, TuneOutcome& outcome);

/// Runs in the child process: reads the job from standard input, and replies on standard output.
int serve_tune_job();

}  // namespace fastalign::cli
