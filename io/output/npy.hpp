#pragma once

// NumPy's .npy format.

#include "kernels/runtime/configuration.hpp"
#include "pipeline/matches/plan.hpp"
#include "pipeline/problem/problem.hpp"
#include "support/files/atomic_file.hpp"

#include <string>

namespace fastalign {

/// In C order: <f8 for Precision::f64, and otherwise <f4. Only the first rank's file gets the rows.
void write_npy(AtomicFile& file, const Plan& plan, Precision precision);

}  // namespace fastalign
