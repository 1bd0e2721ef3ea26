#pragma once

#include "kernels/data/sparse_plan.hpp"
#include "kernels/operations/work.hpp"

#include <vector>

namespace fastalign::sparse {

/// The attributes X as compressed sparse rows in f32. The width is zero if there are no attributes.
struct AttributeRows {
  explicit AttributeRows(const SparseMatrix& x);

  Index width;
  std::vector<Offset> offsets;
  std::vector<Index> columns;
  std::vector<float> values;  ///< padded for a SIMD loop
};

/// Computes dot products of one attribute row of graph 1 with many of graph 2. Each thread needs
/// its own instance.
class AttributeDots {
 public:
  AttributeDots(const AttributeRows& first, const AttributeRows& second);

  void compute(Index i, const Index* others, Index count, float* out);

 private:
  const AttributeRows& first_;
  const AttributeRows& second_;
  std::vector<float> row_;
};

/// Selects how nearest neighbours are found: by comparing all pairs of rows, or approximately, by
/// comparing each row only with the nearest k-means clusters (`lists`).
enum class Search { exact, lists };

/// Chooses the exact search, unless the approximate one needs far fewer dot products.
Search search_for(Index rows1, Index rows2);

/// Finds, for each row of `first`, up to `count` rows of `second` with the largest positive dot
/// products, and returns them with those products. Rows must have unit length or be zero.
ShortRows nearest_rows(const SparseMatrix& first, const SparseMatrix& second, Index count,
                       Search search);

Work nearest_rows_work(Index rows1, Index rows2, Index width, Index count, Search search);

}  // namespace fastalign::sparse
