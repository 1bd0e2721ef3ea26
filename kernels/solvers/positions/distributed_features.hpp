#pragma once

// These functions work on features whose columns are distributed over the MPI ranks, as the
// position solver leaves them.

#include "kernels/solvers/positions/positions.hpp"

#include <vector>

namespace fastalign {

/// Does what normalize_rows() does, for a matrix whose columns are distributed over the ranks.
std::vector<double> normalize_spread_rows(Network* network, const DenseMatrix& columns);

/// Redistributes the features, and returns all the columns of this rank's share of the rows.
DenseMatrix own_rows_of(Network* network, const Features& features);

/// Computes out = left Yᵀ, for a Y whose rows are distributed over the ranks. Each rank broadcasts
/// its rows in turn, a block at a time.
void multiply_by_spread_rows(Network* network, const DenseMatrix& left, const DenseMatrix& own_rows,
                             const DenseMatrix& out, Workspace& workspace);

}  // namespace fastalign
