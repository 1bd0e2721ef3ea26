#pragma once

// Writes NumPy's .npy format.

#include "kernels/runtime/configuration.hpp"
#include "pipeline/matches/plan.hpp"
#include "pipeline/problem/problem.hpp"
#include "support/files/atomic_file.hpp"

#include <string>

namespace fastalign {

/// Writes the plan in C order, as <f8 for Precision::f64 and otherwise as <f4. Under MPI, only rank
/// 0's file gets the rows.
void write_npy(AtomicFile& file, const Plan& plan, Precision precision);

}  // namespace fastalign
