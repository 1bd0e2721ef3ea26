#pragma once

// Searches for the rows of `second` that have the largest positive products with each row of
// `first`. Each leaves them in that row of `result`, which starts empty, in no order.

#include "kernels/data/dense_matrix.hpp"
#include "kernels/data/sparse_plan.hpp"

namespace fastalign::sparse {

void search_all_pairs(const DenseMatrix& first, const DenseMatrix& second, const ShortRows& result);

/// Approximate. k-means sorts the rows of `second` into lists, and a row of `first` is compared
/// with the lists whose centres are nearest to it. All of it is GEMM.
void search_lists(const DenseMatrix& first, const DenseMatrix& second, const ShortRows& result);

/// A tile of products stays in the last cache between the GEMM and the scan.
inline constexpr Index kSearchTile = 1024;
/// How many lists a row is compared with.
inline constexpr Index kProbedLists = 32;

Index list_count(Index rows);

}  // namespace fastalign::sparse
