#pragma once

// A schedule decides which runs of the solvers make up an alignment. Each leaves the plan that it
// chose in the runner.

#include "pipeline/schedule/runner.hpp"

namespace fastalign {

void follow_fixed_schedule(Runner& runner, const Parameters& parameters);

/// docs/model.md gives its rules.
void follow_automatic_schedule(Runner& runner);

}  // namespace fastalign
