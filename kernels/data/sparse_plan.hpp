#pragma once

// These are the data structures of the approximate, sparse plan that docs/sparse.md describes.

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

/// The transport plan S, stored as a rank-one background plus a sparse excess: n1 S = a bᵀ + E.
/// Scaling by the count of rows, n1, makes each entry a fraction of its row's mass.
struct SparsePlan {
  ShortRows excess;                 ///< the sparse part E, whose entries are called the candidates
  Buffer<float> row_background;     ///< the background's row factor a
  Buffer<float> column_background;  ///< the background's column factor b, which sums to 1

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
