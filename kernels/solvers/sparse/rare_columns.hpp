#pragma once

#include "kernels/data/sparse_plan.hpp"

#include <vector>

namespace fastalign::sparse {

/// The columns of two attribute matrices that few rows have a value in, as categories do. The rows
/// that share such a column are found through an inverted index, which costs less than a GEMM.
class RareColumns {
 public:
  /// Chooses the columns that give the cheapest search, if a dense one compares `dense_pairs` pairs
  /// of rows. Both matrices must outlive this.
  RareColumns(const SparseMatrix& first, const SparseMatrix& second, double dense_pairs);

  bool empty() const { return common_ == first_.cols; }

  /// Returns one of the two matrices with these columns removed.
  SparseMatrix without(const SparseMatrix& x) const;

  /// `nearest` must hold each row's nearest rows by the common columns alone. This ranks them again
  /// by their full dot products, together with the rows that share a rare column with that row.
  void improve(const ShortRows& nearest) const;

 private:
  const SparseMatrix& first_;
  const SparseMatrix& second_;
  std::vector<Index> places_;  ///< Each column's place among the common ones, or −1 if it is rare.
  Index common_ = 0;
};

}  // namespace fastalign::sparse
