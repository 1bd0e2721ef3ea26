#pragma once

// These functions search for the rows of `second` that have the largest positive dot products with
// each row of `first`. They write them, unordered, to that row of `result`, which must start empty.

#include "kernels/data/dense_matrix.hpp"
#include "kernels/data/sparse_plan.hpp"

namespace fastalign::sparse {

void search_all_pairs(const DenseMatrix& first, const DenseMatrix& second, const ShortRows& result);

/// Searches approximately. k-means clusters the rows of `second` into lists, and a row of `first`
/// is compared with the lists whose centres are nearest to it. All the comparisons use GEMM.
void search_lists(const DenseMatrix& first, const DenseMatrix& second, const ShortRows& result);

/// The search computes dot products in square tiles of this size, which stay in the last-level
/// cache between the GEMM that writes them and the scan for their largest entries.
inline constexpr Index kSearchTile = 1024;
/// The approximate search compares each row with this many of the k-means clusters.
inline constexpr Index kProbedLists = 32;

Index list_count(Index rows);

}  // namespace fastalign::sparse
