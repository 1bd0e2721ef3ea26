#pragma once

// Features of which each rank holds some columns, as the position solver leaves them.

#include "kernels/solvers/positions/positions.hpp"

#include <vector>

namespace fastalign {

/// normalize_rows() for a matrix whose columns are spread over the ranks.
std::vector<double> normalize_spread_rows(Network* network, const DenseMatrix& columns);

/// All columns of this rank's share of the rows.
DenseMatrix own_rows_of(Network* network, const Features& features);

/// out = left Yᵀ, for a Y whose rows are spread over the ranks. They pass by a few at a time.
void multiply_by_spread_rows(Network* network, const DenseMatrix& left, const DenseMatrix& own_rows,
                             const DenseMatrix& out, Workspace& workspace);

}  // namespace fastalign
