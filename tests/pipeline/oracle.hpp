#pragma once

#include "pipeline/align.hpp"

#include <vector>

namespace fastalign::testing {

using Matrix = std::vector<std::vector<double>>;

/// docs/model.md in dense double-precision loops, sharing no code with the aligner.
Matrix oracle_plan(const Problem& problem, const Parameters& parameters);

/// docs/sparse.md in the same way, for up to 32 anchors, no prior, and no ties among candidates.
/// It chooses every row anew in each iteration.
Matrix sparse_oracle_plan(const Problem& problem, const Parameters& parameters, size_t candidates);

Matrix entries_of(const Plan& plan);
double l1_distance(const Matrix& a, const Matrix& b);

/// The L1 distance from the exact plan that a precision is allowed.
double bound_for(Precision precision);

/// The default parameters on the fixed schedule, which is what the oracle computes.
inline Parameters fixed_schedule() { return preset("default", 1, 1); }

/// On the fixed schedule, with the tolerance of positions that the bound of f64 assumes.
Parameters for_precision(Parameters parameters, Precision precision);

}  // namespace fastalign::testing
