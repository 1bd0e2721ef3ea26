#pragma once

// These functions work on feature matrices whose columns are distributed over the MPI ranks, which
// is how the random-walk solver produces the positional encodings.

#include "kernels/solvers/positions/positions.hpp"

#include <vector>

namespace fastalign {

/// Scales each row to unit length and returns the original lengths, for a matrix whose columns are
/// distributed over the ranks. `columns` holds this rank's part.
std::vector<double> normalize_spread_rows(Network* network, const DenseMatrix& columns);

/// Converts a feature matrix from a distribution by columns over the MPI ranks to one by rows, and
/// returns this rank's rows.
DenseMatrix own_rows_of(Network* network, const Features& features);

/// Computes out = left Yᵀ, where the rows of Y are distributed over the ranks, and `own_rows` holds
/// this rank's. Each rank broadcasts its rows in turn, a block at a time.
void multiply_by_spread_rows(Network* network, const DenseMatrix& left, const DenseMatrix& own_rows,
                             const DenseMatrix& out, Workspace& workspace);

}  // namespace fastalign
