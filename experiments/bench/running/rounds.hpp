#pragma once

// Divides a benchmark case's repetitions among processes, and joins their result rows again.

#include "experiments/bench/cases/case.hpp"

#include <nlohmann/json_fwd.hpp>

namespace fastalign::bench {

/// Holds the batch of a case's repetitions that one process runs.
struct Batch {
  Case benchmark;
  int round = 0;
  bool adds_rows = false;  ///< true if an earlier process has already measured this benchmark
};

/// Divides the benchmark's repetitions into a batch for each of `processes`, leaving out the first
/// `rows_done`, which are already measured. Another aligner gets one batch, since it starts a
/// process for each repetition anyway. So does an MPI run, whose ranks cannot be restarted.
std::vector<Batch> batches_of(const Case& benchmark, int processes, int rows_done);

/// Appends the result rows of one more process to `kept`, and renumbers the repetitions.
void join_rows(nlohmann::json& kept, const nlohmann::json& rows);

}  // namespace fastalign::bench
