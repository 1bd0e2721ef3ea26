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

  /// Corrects `nearest`, the result of a nearest-neighbour search that ignored the rarely used
  /// attribute columns. It ranks those neighbours again by their full dot products, together with
  /// the rows that share such a column with the query.
  void improve(const ShortRows& nearest) const;

 private:
  const SparseMatrix& first_;
  const SparseMatrix& second_;
  /// Each attribute column's index once the rarely used ones are removed, or −1 if it is removed.
  std::vector<Index> places_;
  Index common_ = 0;
};

}  // namespace fastalign::sparse
