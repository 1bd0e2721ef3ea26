#pragma once

// These types hold the small operands of a device's kernels, in the device's memory.

#include "kernels/data/dense_matrix.hpp"

#include <vector>

namespace fastalign::portable {

/// An untyped array in a device's memory. Copies share the entries.
struct Array {
  Block storage;
  Offset size = 0;
  Device device = Device::portable;

  void* data() const { return storage.get(); }
};

/// Allocates an uninitialised array, padded like a row of a DenseMatrix.
Array make_array(Device device, const std::string& label, Offset size, std::size_t entry_bytes);

Array upload_bytes(Device device, const std::string& label, const void* entries, Offset size,
                   std::size_t entry_bytes);

template <class T>
Array upload(Device device, const std::string& label, const std::vector<T>& entries) {
  return upload_bytes(device, label, entries.data(), static_cast<Offset>(entries.size()),
                      sizeof(T));
}

/// Uploads the entries as f32 or f64, with zeros in the padding.
Array upload_reals(Device device, const std::string& label, std::vector<double> entries,
                   Element real);

template <class T>
std::vector<T> download(const Array& array) {
  std::vector<T> entries(array.size);
  copy_to_host(array.device, entries.data(), array.data(), array.size * sizeof(T));
  return entries;
}

/// Returns an array that the host can read. It is a copy only if the entries are in device memory.
Array for_host(const Array& array, std::size_t entry_bytes);

/// Compressed sparse rows, with values in the type used for arithmetic.
struct Csr {
  Csr(Device device, const SparseMatrix& matrix, Element real);
  /// Interleaves the values of two matrices with the same pattern, so that one pass serves both
  /// products.
  Csr(Device device, const SparseMatrix& first, const SparseMatrix& second, Element real);

  Array bands;  ///< the boundaries of blocks of rows with about equal counts of non-zeros
  Array offsets;
  Array columns;
  Array values;
};

/// Lists the matrix's entries in row-major order.
std::vector<SparseEntry> all_entries(const SparseMatrix& matrix);

/// A sparse matrix in coordinate format, with values in f64.
struct Coo {
  Coo(Device device, const std::vector<SparseEntry>& entries);

  Array rows;
  Array columns;
  Array values;
};

}  // namespace fastalign::portable
