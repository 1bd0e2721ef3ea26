#pragma once

#include "pipeline/align.hpp"

#include <vector>

namespace fastalign::testing {

using Matrix = std::vector<std::vector<double>>;

/// Computes the plan of docs/model.md in dense double-precision loops, as a reference that shares
/// no code with the aligner.
Matrix oracle_plan(const Problem& problem, const Parameters& parameters);

/// Computes the sparse plan of docs/sparse.md in dense double-precision loops, as a reference. It
/// supports up to 32 anchors, no prior, and no ties among a row's candidate entries. It chooses
/// every row's candidates anew in each iteration.
Matrix sparse_oracle_plan(const Problem& problem, const Parameters& parameters, size_t candidates);

Matrix entries_of(const Plan& plan);
double l1_distance(const Matrix& a, const Matrix& b);

/// Returns the largest L1 distance from the reference plan that the tests allow at this precision.
double bound_for(Precision precision);

/// Returns the default parameters with Schedule::fixed, which turns off the automatic choice of
/// solver runs. That is the model that oracle_plan() computes.
inline Parameters fixed_schedule() { return preset("default", 1, 1); }

/// Returns the parameters with Schedule::fixed and, for f64, the tighter tolerance on the
/// random-walk positions that bound_for() assumes.
Parameters for_precision(Parameters parameters, Precision precision);

}  // namespace fastalign::testing
