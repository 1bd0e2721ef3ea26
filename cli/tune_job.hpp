#pragma once

// The searches of `fastalign tune` that one process makes. Kokkos takes its thread count once, so
// each count has a process of its own.

#include "experiments/bench/cases/case.hpp"

#include <nlohmann/json.hpp>

#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

namespace fastalign::cli {

struct TuneTarget {
  std::string name;
  bench::Case setting;  ///< its problem, device and precision
};

struct TuneJob {
  std::vector<TuneTarget> targets;
  int threads = 0;  ///< zero for one on each physical core
  std::optional<double> budget_seconds;
  bool exhaustive = false;
  bool stores = true;
  std::string counters;  ///< a likwid group, or nothing
};

struct TuneOutcome {
  nlohmann::ordered_json document;  ///< null until a search has ended
  bool failed = false;
};

/// Prints each search and adds it to `outcome`, which keeps those before an exception.
void run_tune_job(const TuneJob& job, std::ostream& out, TuneOutcome& outcome);

/// The same in a child, which is this program as `tune --worker`.
void run_tune_job_in_child(const TuneJob& job, std::ostream& out, TuneOutcome& outcome);

/// The child's side. It reads the job from standard input, and replies on standard output.
int serve_tune_job();

}  // namespace fastalign::cli
