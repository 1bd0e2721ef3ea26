#pragma once

#include "cli/align_request.hpp"
#include "experiments/bench/running/run.hpp"

#include <CLI/CLI.hpp>

#include <string>
#include <vector>

namespace fastalign::cli {

/// Holds the parsed command line of `fastalign bench`.
struct BenchFlags {
  bench::BenchOptions options;
  std::vector<std::string> suites;
  std::vector<std::string> matrices;
  AlignRequest graphs;
  bool worker = false;
  bool list = false;
  bool list_names = false;
  bool resume = false;
  bool overwrite = false;
  bool no_calibration = false;
  bool aggregates_only = false;
};

void add_bench_flags(CLI::App& app, BenchFlags& flags);

}  // namespace fastalign::cli
