#pragma once

#include "kernels/data/sparse_matrix.hpp"
#include "kernels/runtime/memory.hpp"

#include <algorithm>

namespace fastalign::cpu {

/// `Terms` sparse matrices with one pattern, in CSR. Each column index is stored beside its values,
/// so a product reads a single stream.
template <class Real, int Terms>
struct GatherMatrix {
  /// This many empty rows follow the last, so that a product can always compute a whole block of
  /// rows.
  static constexpr Index kSpareRows = 256;
  /// A product may prefetch this many non-zeros ahead, so the entries are padded by as many.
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
