#pragma once

#include "kernels/data/sparse_plan.hpp"
#include "kernels/operations/work.hpp"

#include <vector>

namespace fastalign::sparse {

/// X in f32, as compressed rows. Of width zero where there are no attributes.
struct AttributeRows {
  explicit AttributeRows(const SparseMatrix& x);

  Index width;
  std::vector<Offset> offsets;
  std::vector<Index> columns;
  std::vector<float> values;  ///< padded for a SIMD loop
};

/// Products of one row of X with many of another. Each thread needs its own.
class AttributeDots {
 public:
  AttributeDots(const AttributeRows& first, const AttributeRows& second);

  void compute(Index i, const Index* others, Index count, float* out);

 private:
  const AttributeRows& first_;
  const AttributeRows& second_;
  std::vector<float> row_;
};

/// See row_search.hpp.
enum class Search { exact, lists };

/// Returns the exact search, unless the lists need far fewer products.
Search search_for(Index rows1, Index rows2);

/// For each row of `first`, up to `count` rows of `second` with the largest positive products, and
/// those products. Rows have unit length or none.
ShortRows nearest_rows(const SparseMatrix& first, const SparseMatrix& second, Index count,
                       Search search);

Work nearest_rows_work(Index rows1, Index rows2, Index width, Index count, Search search);

}  // namespace fastalign::sparse
