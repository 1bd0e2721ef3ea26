#pragma once

#include "experiments/bench/cases/prediction.hpp"
#include "experiments/bench/cases/selection.hpp"

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace fastalign::bench {

/// What becomes of results that the output already holds.
enum class Existing { back_up, resume, overwrite };

struct BenchOptions {
  Selection selection;
  std::optional<Shard> shard;
  std::string out;
  Existing existing = Existing::back_up;
  double timeout_seconds = 0;   ///< of a process; if zero, none but in comparisons with peers
  double memory_cap_bytes = 0;  ///< likewise
  /// A case's repetitions are shared among up to this many processes. Each round of the cases runs
  /// one of them, so that the results hold the noise between processes and over time.
  int processes = 1;
  double budget_seconds = 0;  ///< of the whole run; none if zero
  bool calibrate = true;
  std::string counters;  ///< a likwid group, or nothing
  bool shuffle = false;  ///< the order in which the cases run
  bool quiet = false;
  bool print_json = false;  ///< in place of the summary
  std::string time_unit = "us";
  std::map<std::string, std::string> context;  ///< the user's own keys
  std::vector<std::string> command;            ///< for the record
};

/// With the rates of a short calibration, unless the options forbid any.
Predictor predictor_for(const BenchOptions& options, const Kernels& kernels);

/// Runs each case in a worker, and saves the results after each. Returns the exit status: 1 if a
/// case failed. The program must answer `bench --worker` with run_worker() on the same kernels.
int run_benchmarks(const BenchOptions& options, const Kernels& kernels);

}  // namespace fastalign::bench
