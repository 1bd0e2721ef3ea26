#include "kernels/devices/portable/arrays.hpp"

#include "kernels/devices/portable/kernels.hpp"
#include "kernels/operations/backend.hpp"

#include <algorithm>
#include <functional>

namespace fastalign::portable {
namespace {

template <class T>
Array upload_field(Device device, const std::vector<SparseEntry>& entries, T SparseEntry::*field) {
  std::vector<T> values(entries.size());
  std::transform(entries.begin(), entries.end(), values.begin(), std::mem_fn(field));
  return upload(device, "entries", values);
}

SparseMatrix with_both_values(const SparseMatrix& first, const SparseMatrix& second) {
  SparseMatrix both{first.rows, first.cols, first.offsets, first.columns, {}};
  both.values.reserve(2 * first.values.size());
  for (std::size_t k = 0; k < first.values.size(); ++k) {
    both.values.insert(both.values.end(), {first.values[k], second.values[k]});
  }
  return both;
}

}  // namespace

Array make_array(Device device, const std::string& label, Offset size, std::size_t entry_bytes) {
  return {allocate_on(device, label, round_up(size + 1, kLanes) * entry_bytes), size, device};
}

Array for_host(const Array& array, std::size_t entry_bytes) {
  if (!has_own_memory(array.device)) return array;
  Array copy = make_array(Device::cpu, "copy", array.size, entry_bytes);
  copy_to_host(array.device, copy.data(), array.data(), array.size * entry_bytes);
  return copy;
}

Array upload_bytes(Device device, const std::string& label, const void* entries, Offset size,
                   std::size_t entry_bytes) {
  Array array = make_array(device, label, size, entry_bytes);
  backend_of(device).upload(array.data(), entries, size * entry_bytes);
  return array;
}

Array upload_reals(Device device, const std::string& label, std::vector<double> entries,
                   Element real) {
  const auto size = static_cast<Offset>(entries.size());
  entries.resize(round_up(size, kLanes));
  Array array = real == Element::f64
                    ? upload(device, label, entries)
                    : upload(device, label, std::vector<float>(entries.begin(), entries.end()));
  array.size = size;
  return array;
}

Csr::Csr(Device device, const SparseMatrix& matrix, Element real)
    : bands(upload(device, "bands", equal_bands(matrix, row_grain(device)))),
      offsets(upload(device, "offsets", matrix.offsets)),
      columns(upload(device, "columns", matrix.columns)),
      values(upload_reals(device, "values", matrix.values, real)) {}

Csr::Csr(Device device, const SparseMatrix& first, const SparseMatrix& second, Element real)
    : Csr(device, with_both_values(first, second), real) {}

std::vector<SparseEntry> all_entries(const SparseMatrix& matrix) {
  std::vector<SparseEntry> entries;
  entries.reserve(matrix.nonzeros());
  for (Index i = 0; i < matrix.rows; ++i) {
    for (Offset k = matrix.offsets[i]; k < matrix.offsets[i + 1]; ++k) {
      entries.push_back({i, matrix.columns[k], matrix.values[k]});
    }
  }
  return entries;
}

Coo::Coo(Device device, const std::vector<SparseEntry>& entries)
    : rows(upload_field(device, entries, &SparseEntry::row)),
      columns(upload_field(device, entries, &SparseEntry::column)),
      values(upload_field(device, entries, &SparseEntry::value)) {}

}  // namespace fastalign::portable
