#pragma once

// How a case's repetitions are shared among processes, and their rows joined again.

#include "experiments/bench/cases/case.hpp"

#include <nlohmann/json_fwd.hpp>

namespace fastalign::bench {

/// A case with the repetitions of one process.
struct Sitting {
  Case benchmark;
  int round = 0;
  bool adds_rows = false;  ///< to those of an earlier process
};

/// Those that follow `rows_done` measured repetitions. A peer starts a process for each repetition
/// itself, and ranks cannot start another, so each of those has one sitting for them all.
std::vector<Sitting> sittings_of(const Case& benchmark, int processes, int rows_done);

/// Appends the rows of one more process, and numbers them all anew.
void join_rows(nlohmann::json& kept, const nlohmann::json& rows);

}  // namespace fastalign::bench
