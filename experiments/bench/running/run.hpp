#pragma once

#include "experiments/bench/cases/prediction.hpp"
#include "experiments/bench/cases/selection.hpp"

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace fastalign::bench {

/// Says what to do with results that the output file already holds.
enum class Existing { back_up, resume, overwrite };

struct BenchOptions {
  Selection selection;
  std::optional<Shard> shard;
  std::string out;
  Existing existing = Existing::back_up;
  /// Limits the time of each process that runs a benchmark case. If it is zero, only comparisons
  /// with other aligners have a time limit.
  double timeout_seconds = 0;
  /// Limits the memory of each benchmark case. If it is zero, only other aligners have a memory
  /// limit.
  double memory_cap_bytes = 0;
  /// A benchmark case's repetitions are shared among up to this many processes. The cases take
  /// turns, one process at a time, so that the results include the noise between processes and over
  /// time.
  int processes = 1;
  double budget_seconds = 0;  ///< the time budget of the whole run, or zero for none
  bool calibrate = true;
  std::string counters;  ///< the likwid group to count, or empty for none
  bool shuffle = false;  ///< true to run the benchmark cases in random order
  bool quiet = false;
  bool print_json = false;  ///< true to print JSON instead of the summary
  std::string time_unit = "us";
  /// Holds the key-value pairs that the user adds to the result file's `context`.
  std::map<std::string, std::string> context;
  std::vector<std::string> command;  ///< the command line, which is recorded in the results
};

/// Returns a predictor of run times. It briefly measures the machine's throughput, or assumes a
/// modest machine if `options.calibrate` is false.
Predictor predictor_for(const BenchOptions& options, const Kernels& kernels);

/// Runs each benchmark case in a child process, and saves the results as it goes. Returns the exit
/// status, which is 1 if a case failed. The child is this program started as `bench --worker`,
/// which must then call run_worker() with the same kernels.
int run_benchmarks(const BenchOptions& options, const Kernels& kernels);

}  // namespace fastalign::bench
