#pragma once

#include "kernels/data/sparse_plan.hpp"

#include <vector>

namespace fastalign::sparse {

/// The columns of two attribute matrices in which few rows have a value, as with one-hot
/// categories. The rows that share such a column are found through an inverted index, which costs
/// less than a GEMM.
class RareColumns {
 public:
  /// Chooses which columns to treat as rare so that the search is cheapest, given that the dense
  /// search compares `dense_pairs` pairs of rows. Both matrices must outlive this object.
  RareColumns(const SparseMatrix& first, const SparseMatrix& second, double dense_pairs);

  bool empty() const { return common_ == first_.cols; }

  /// Returns `x`, which is one of the two attribute matrices, with the rare columns removed.
  SparseMatrix without(const SparseMatrix& x) const;

  /// Corrects `nearest`, which must hold each row's nearest rows ignoring the rare columns. It
  /// ranks those again by their full dot products, together with the rows that share a rare column.
  void improve(const ShortRows& nearest) const;

 private:
  const SparseMatrix& first_;
  const SparseMatrix& second_;
  std::vector<Index> places_;  ///< each column's index among the common ones, or −1 if it is rare
  Index common_ = 0;
};

}  // namespace fastalign::sparse
