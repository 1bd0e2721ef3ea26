#pragma once

// An alignment may run a solver several times, with different attributes or anchors. A "schedule"
// decides which runs to make, and leaves the plan that it chose in the Runner.

#include "pipeline/schedule/runner.hpp"

namespace fastalign {

void follow_fixed_schedule(Runner& runner, const Parameters& parameters);

/// Runs the solvers with several choices of attributes and anchors, and keeps the best plan, by the
/// rules of docs/schedule.md.
void follow_automatic_schedule(Runner& runner);

}  // namespace fastalign
