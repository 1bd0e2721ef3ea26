#pragma once

#include "pipeline/align.hpp"

#include <vector>

namespace fastalign::testing {

using Matrix = std::vector<std::vector<double>>;

/// Computes the plan of docs/model.md in dense double-precision loops, as a reference that shares
/// no code with the aligner.
Matrix oracle_plan(const Problem& problem, const Parameters& parameters);

/// Computes the sparse approximation of the plan (docs/sparse.md) in dense double-precision loops,
/// as a reference. Each row keeps `candidates` entries, chosen anew in each iteration. It needs at
/// most 32 anchors, no prior scores, and no ties among the entries that a row could keep.
Matrix sparse_oracle_plan(const Problem& problem, const Parameters& parameters, size_t candidates);

Matrix entries_of(const Plan& plan);
double l1_distance(const Matrix& a, const Matrix& b);

/// Returns the largest L1 distance from the reference plan that the tests allow at this precision.
double bound_for(Precision precision);

/// Returns the default parameters with Schedule::fixed, so that the aligner runs the solver once
/// instead of trying several settings. oracle_plan() computes the same single run.
inline Parameters fixed_schedule() { return preset("default", 1, 1); }

/// Returns `parameters`, set to run the solver once (Schedule::fixed). For f64 it also tightens the
/// tolerance of the positional encodings, as the error bounds of bound_for() assume.
Parameters for_precision(Parameters parameters, Precision precision);

}  // namespace fastalign::testing
