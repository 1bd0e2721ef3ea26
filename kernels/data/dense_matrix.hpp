#pragma once

#include "kernels/data/elements.hpp"
#include "kernels/data/sparse_matrix.hpp"
#include "kernels/runtime/memory.hpp"

#include <algorithm>
#include <string>
#include <vector>

namespace fastalign {

/// Matrices are padded to a multiple of this many rows and columns, which is the count of f32 lanes
/// in the widest SIMD vector.
inline constexpr int kLanes = 16;

/// A row-major matrix. Copies share the entries, as those of a Kokkos view do.
///
/// Kernels read and write the padding, so that no loop has a remainder. It may hold anything, a NaN
/// too, and a kernel that sums along a row must leave it out.
///
/// A matrix belongs to a device, and only that device's kernels may dereference the pointers from
/// address(), values() and row().
class DenseMatrix {
 public:
  DenseMatrix() = default;

  /// Allocates a matrix with uninitialised entries. For Element::fixed16, an entry's value is its
  /// stored integer times `unit`.
  DenseMatrix(const std::string& label, Index rows, Index cols, Element element, double unit = 1,
              Device device = Device::cpu);

  /// Uses existing storage, which must hold at least footprint() bytes.
  DenseMatrix(Block storage, Index rows, Index cols, Element element, double unit = 1,
              Device device = Device::cpu);

  static std::size_t footprint(Index rows, Index cols, Element element);
  /// Returns enough bytes to hold either a rows × cols matrix or its transpose.
  static std::size_t footprint_either_way(Index rows, Index cols, Element element) {
    return std::max(footprint(rows, cols, element), footprint(cols, rows, element));
  }
  static Offset stride_for(Index cols);

  Index rows() const { return rows_; }
  Index cols() const { return cols_; }
  Offset stride() const { return stride_; }
  Element element() const { return element_; }
  double unit() const { return unit_; }
  Device device() const { return device_; }

  /// Returns a matrix of the same shape that reuses this one's memory. Its element type must be no
  /// wider than the current one.
  DenseMatrix recycled_as(Element element, double unit) const {
    return {storage_, rows_, cols_, element, unit, device_};
  }

  /// Returns this matrix if it is already on `device`, and otherwise a copy there.
  DenseMatrix on(Device device) const;

  /// Returns a matrix that the host can read. It is a copy only if the entries are in device
  /// memory.
  DenseMatrix for_host() const;

  /// Returns a view of `count` rows, starting at row `first`.
  DenseMatrix slab(Index first, Index count) const;

  std::byte* address(Index i, Index j = 0) const {
    return storage_.get() + (i * stride_ + j) * bytes_of(element_);
  }
  Values values(Index i, Index j = 0) const { return {address(i, j), element_}; }
  template <class T>
  T* row(Index i) const {
    return reinterpret_cast<T*>(address(i));
  }

  // These accessors read and write entries as doubles, whatever the element type. If the matrix is
  // on a GPU, each call is a transfer.
  double at(Index i, Index j) const;
  void set(Index i, Index j, double value) const;
  void read_row(Index i, double* entries) const;
  void write_row(Index i, const double* entries) const;
  void fill(double value) const;

 private:
  Block storage_;
  Index rows_ = 0;
  Index cols_ = 0;
  Offset stride_ = 0;
  Element element_ = Element::f32;
  double unit_ = 1;
  Device device_ = Device::cpu;
};

DenseMatrix to_dense(const std::string& label, const SparseMatrix& matrix, Element element,
                     Device device = Device::cpu);

/// Sets target(i, j) = source(row_of[i], column_of[j]). Both matrices must have the same element
/// type and device.
void copy_permuted(const DenseMatrix& source, const std::vector<Index>& row_of,
                   const std::vector<Index>& column_of, const DenseMatrix& target);

}  // namespace fastalign
