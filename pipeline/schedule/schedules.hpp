#pragma once

// A schedule decides which runs of the solvers make up an alignment. Each leaves the plan that it
// chose in the runner.

#include "pipeline/schedule/runner.hpp"

namespace fastalign {

void follow_fixed_schedule(Runner& runner, const Parameters& parameters);

/// Runs the solvers with several choices of attributes and anchors, and keeps the best plan, by the
/// rules of docs/schedule.md.
void follow_automatic_schedule(Runner& runner);

}  // namespace fastalign
