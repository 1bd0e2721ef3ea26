#pragma once

// Decides which benchmark runs in the performance history come from the same machine.

#include "experiments/history/store.hpp"

namespace fastalign::compare {

/// Sets the id and description of the machine that `run` was measured on, from `results` or from
/// the user's `name` for it. Release 0.1.0 computed ids differently, so runs that it stored in
/// `history` for this machine are given the same id as `run`.
void identify_machine(const Results& results, const std::string& name, Run& run, History& history);

/// Gives hosts with the same cores and caches one id, since hosted CI gives each run a new host.
void pool_like_hosts(std::vector<Run>& runs);

/// Gives similar hosts one id with pool_like_hosts(), and keeps the runs of the machine that is
/// called `name`, or else of the machines whose id contains it. Throws an InputError if there are
/// none.
void keep_machines(std::vector<Run>& runs, const std::string& name);

}  // namespace fastalign::compare
