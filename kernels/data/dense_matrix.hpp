#pragma once

#include "kernels/data/elements.hpp"
#include "kernels/data/sparse_matrix.hpp"
#include "kernels/runtime/memory.hpp"

#include <algorithm>
#include <string>
#include <vector>

namespace fastalign {

/// Rows and columns are padded to a multiple of this, the lanes of the widest vector.
inline constexpr int kLanes = 16;

/// A row-major matrix. Copies share the entries, as those of a Kokkos view do.
///
/// Kernels read and write the padding, so that no loop has a remainder. It may hold anything, a NaN
/// too, and a kernel that sums along a row must leave it out.
///
/// A matrix belongs to a device, whose kernels alone may follow address(), values() and row().
class DenseMatrix {
 public:
  DenseMatrix() = default;

  /// The entries are uninitialised. `unit` is the value of one count of Element::fixed16.
  DenseMatrix(const std::string& label, Index rows, Index cols, Element element, double unit = 1,
              Device device = Device::cpu);

  /// On memory that holds at least footprint() bytes.
  DenseMatrix(Block storage, Index rows, Index cols, Element element, double unit = 1,
              Device device = Device::cpu);

  static std::size_t footprint(Index rows, Index cols, Element element);
  /// Enough for such a matrix, and for its transpose.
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

  /// The same memory, to be filled with another element of the same size.
  DenseMatrix recycled_as(Element element) const {
    return {storage_, rows_, cols_, element, 1, device_};
  }

  /// This matrix if it is on that device, and otherwise a copy there.
  DenseMatrix on(Device device) const;

  /// For the host to read: the same entries if they are in its memory, and otherwise a copy.
  DenseMatrix for_host() const;

  /// Shares `count` rows from `first` on.
  DenseMatrix slab(Index first, Index count) const;

  std::byte* address(Index i, Index j = 0) const {
    return storage_.get() + (i * stride_ + j) * bytes_of(element_);
  }
  Values values(Index i, Index j = 0) const { return {address(i, j), element_}; }
  template <class T>
  T* row(Index i) const {
    return reinterpret_cast<T*>(address(i));
  }

  // Plain access from the host, in any element. On another device, each call is a transfer.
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

/// target(i, j) = source(row_of[i], column_of[j]), for matrices of one element and device.
void copy_permuted(const DenseMatrix& source, const std::vector<Index>& row_of,
                   const std::vector<Index>& column_of, const DenseMatrix& target);

}  // namespace fastalign
