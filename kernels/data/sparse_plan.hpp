#pragma once

// These data structures approximate the transport plan in linear memory, by storing only a few
// likely matches for each node. docs/sparse.md describes the method.

#include "kernels/data/sparse_matrix.hpp"
#include "kernels/runtime/memory.hpp"

#include <string>

namespace fastalign {

struct RowEntry {
  Index column = 0;
  float value = 0;
};

/// A view of consecutive elements.
template <class T>
struct Span {
  T* first = nullptr;
  Index size = 0;

  T* begin() const { return first; }
  T* end() const { return first + size; }
  T& operator[](Index index) const { return first[index]; }
};

/// A sparse matrix with a fixed capacity of `width` unsorted entries in each row, as in ELLPACK. It
/// needs no row offsets, so threads fill rows independently. Copies share the entries.
class ShortRows {
 public:
  ShortRows() = default;
  /// All rows start empty.
  ShortRows(const std::string& label, Index rows, Index cols, Index width)
      : entries_(allocate_spread(label, sizeof(RowEntry) * rows * width)),
        lengths_(label, rows),
        cols_(cols),
        width_(width) {}

  static double footprint(Index rows, Index width) {
    return static_cast<double>(sizeof(RowEntry) * width + sizeof(Index)) * rows;
  }

  Index rows() const { return static_cast<Index>(lengths_.size()); }
  Index cols() const { return cols_; }
  Index width() const { return width_; }

  Span<RowEntry> row(Index i) const { return {room(i), lengths_[i]}; }
  RowEntry* room(Index i) const {
    return reinterpret_cast<RowEntry*>(entries_.get()) + Offset{i} * width_;
  }
  Index& length(Index i) const { return lengths_[i]; }

 private:
  Block entries_;
  Buffer<Index> lengths_;
  Index cols_ = 0;
  Index width_ = 0;
};

/// An approximate transport plan S with n1 rows, stored as n1 S = a bᵀ + E. The sparse matrix E
/// holds each row's likely matches, and the outer product of the vectors a and b spreads the rest
/// of the mass over all pairs. The factor n1 makes each entry a fraction of its row's mass.
struct SparsePlan {
  ShortRows excess;  ///< the stored entries: a few likely matches for each row
  /// Every entry (i, j) of the plan includes row_background[i] × column_background[j], in addition
  /// to any value that is stored for it. The elements of column_background sum to 1.
  Buffer<float> row_background;
  Buffer<float> column_background;

  double background(Index i, Index j) const {
    return static_cast<double>(row_background[i]) * column_background[j];
  }
  double share(Index i, RowEntry candidate) const {
    return background(i, candidate.column) + candidate.value;
  }
  /// Returns the fraction of row i's mass that lies in column j, whether or not the sparse part
  /// stores that entry.
  double share_at(Index i, Index j) const {
    for (const RowEntry candidate : excess.row(i)) {
      if (candidate.column == j) return share(i, candidate);
    }
    return background(i, j);
  }
};

}  // namespace fastalign
