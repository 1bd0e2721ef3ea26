#pragma once

// Divides a case's repetitions among processes, and joins their rows again.

#include "experiments/bench/cases/case.hpp"

#include <nlohmann/json_fwd.hpp>

namespace fastalign::bench {

/// Holds the batch of a case's repetitions that one process runs.
struct Batch {
  Case benchmark;
  int round = 0;
  bool adds_rows = false;  ///< true if its rows are appended to those of an earlier process
};

/// Returns the batches that remain after `rows_done` measured repetitions. A peer already starts a
/// process for each repetition, and MPI ranks cannot start another, so such cases get one batch.
std::vector<Batch> batches_of(const Case& benchmark, int processes, int rows_done);

/// Appends the rows of one more process, and renumbers all rows.
void join_rows(nlohmann::json& kept, const nlohmann::json& rows);

}  // namespace fastalign::bench
