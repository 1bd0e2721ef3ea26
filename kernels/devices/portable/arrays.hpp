#pragma once

// The small operands of a device's kernels, in its memory.

#include "kernels/data/dense_matrix.hpp"

#include <vector>

namespace fastalign::portable {

/// Copies share the entries.
struct Array {
  Block storage;
  Offset size = 0;
  Device device = Device::portable;

  void* data() const { return storage.get(); }
};

/// Uninitialised, and padded as a row of a DenseMatrix is.
Array make_array(Device device, const std::string& label, Offset size, std::size_t entry_bytes);

Array upload_bytes(Device device, const std::string& label, const void* entries, Offset size,
                   std::size_t entry_bytes);

template <class T>
Array upload(Device device, const std::string& label, const std::vector<T>& entries) {
  return upload_bytes(device, label, entries.data(), static_cast<Offset>(entries.size()),
                      sizeof(T));
}

/// As f32 or f64, with zeros in the padding.
Array upload_reals(Device device, const std::string& label, std::vector<double> entries,
                   Element real);

template <class T>
std::vector<T> download(const Array& array) {
  std::vector<T> entries(array.size);
  copy_to_host(array.device, entries.data(), array.data(), array.size * sizeof(T));
  return entries;
}

/// Compressed sparse rows, with values in the element that is computed in.
struct Csr {
  Csr(Device device, const SparseMatrix& matrix, Element real);
  /// Two matrices of one pattern, whose values alternate, so that one walk serves both products.
  Csr(Device device, const SparseMatrix& first, const SparseMatrix& second, Element real);

  Array bands;  ///< from equal_bands()
  Array offsets;
  Array columns;
  Array values;
};

/// Row by row.
std::vector<SparseEntry> all_entries(const SparseMatrix& matrix);

/// Entries by their coordinates, with values in f64.
struct Coo {
  Coo(Device device, const std::vector<SparseEntry>& entries);

  Array rows;
  Array columns;
  Array values;
};

}  // namespace fastalign::portable
