#pragma once

#include "kernels/data/sparse_matrix.hpp"
#include "kernels/runtime/memory.hpp"

#include <algorithm>

namespace fastalign::cpu {

/// A sparse matrix, or `Terms` of them with one pattern, laid out to be walked as one stream.
template <class Real, int Terms>
struct GatherMatrix {
  /// This many empty rows follow the last, so that a strip of any height can be gathered whole.
  static constexpr Index kSpareRows = 256;
  /// A gather may prefetch this many entries ahead, so as many spare entries follow the last.
  static constexpr int kLookAhead = 64;

  struct Entry {
    Index column;
    Real weights[Terms];
  };

  GatherMatrix() = default;

  template <class... Others>
  explicit GatherMatrix(const SparseMatrix& first, const Others&... others)
      : rows(first.rows),
        offsets("gather_offsets", first.offsets.size() + kSpareRows),
        entries("gather_entries", first.columns.size() + kLookAhead) {
    static_assert(1 + sizeof...(Others) == Terms);
    std::fill(std::copy(first.offsets.begin(), first.offsets.end(), offsets.begin()), offsets.end(),
              first.nonzeros());
    for (Offset k = 0; k < first.nonzeros(); ++k) {
      entries[k] = {first.columns[k],
                    {static_cast<Real>(first.values[k]), static_cast<Real>(others.values[k])...}};
    }
  }

  Index rows = 0;
  Buffer<Offset> offsets;
  Buffer<Entry> entries;
};

}  // namespace fastalign::cpu
