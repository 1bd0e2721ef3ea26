#include <fastalign/kernels/passes/passes.hpp>

#include <fastalign/kernels/cpu/passes.hpp>
#include <fastalign/kernels/portable/backend.hpp>
#include <fastalign/kernels/runtime/region.hpp>

#include <algorithm>

namespace fastalign {
namespace {

using portable::kernels_for;

std::vector<SparseEntry> upper_triangle(const SparseMatrix& pattern) {
  std::vector<SparseEntry> entries = portable::all_entries(pattern);
  entries.erase(std::remove_if(entries.begin(), entries.end(),
                               [](const SparseEntry& entry) { return entry.column < entry.row; }),
                entries.end());
  return entries;
}

/// The values of a symmetric pattern, from those of its upper triangle. Taken in order, these fill
/// each row from the left.
std::vector<double> mirrored(const SparseMatrix& pattern, const std::vector<double>& upper) {
  std::vector<double> values(pattern.nonzeros());
  std::vector<Offset> next = pattern.offsets;
  auto value = upper.begin();
  for (Index i = 0; i < pattern.rows; ++i) {
    for (Offset k = next[i]; k < pattern.offsets[i + 1]; ++k, ++value) {
      values[k] = values[next[pattern.columns[k]]++] = *value;
    }
  }
  return values;
}

}  // namespace

void add(double a, const DenseMatrix& x, double b, const DenseMatrix& y, const DenseMatrix& out) {
  if (out.device() == Device::cpu) return cpu::add(a, x, b, y, out);
  kernels_for(y).passes->add(a, x, b, y, out);
}

void transpose(const DenseMatrix& x, const DenseMatrix& out) {
  if (out.device() == Device::cpu) return cpu::transpose(x, out);
  kernels_for(x).gathers->transpose(x, out);
}

void set_entries(const std::vector<SparseEntry>& entries, const DenseMatrix& matrix) {
  if (matrix.device() != Device::cpu) {
    return kernels_for(matrix).passes->scatter(1, {matrix.device(), entries}, false, matrix);
  }
  for (const SparseEntry& entry : entries) matrix.set(entry.row, entry.column, entry.value);
}

EntryAdder make_entry_adder(const std::vector<SparseEntry>& entries, Device device) {
  if (device != Device::cpu) {
    return [placed = portable::Coo(device, entries)](double weight, const DenseMatrix& matrix) {
      kernels_for(matrix).passes->scatter(weight, placed, true, matrix);
    };
  }
  return [entries](double weight, const DenseMatrix& matrix) {
    for (const auto& [i, j, value] : entries) matrix.set(i, j, matrix.at(i, j) + weight * value);
  };
}

Job<std::vector<double>> normalize_rows_job(const DenseMatrix& matrix) {
  if (matrix.device() == Device::cpu) return {[] {}, [=] { return cpu::normalize_rows(matrix); }};
  const auto lengths =
      portable::make_array(matrix.device(), "lengths", matrix.rows(), sizeof(double));
  return {[=] {
            const Region region("normalize_rows");
            kernels_for(matrix).passes->normalize_rows(matrix, lengths);
          },
          [=] { return download_doubles(lengths); }};
}

std::vector<double> normalize_rows(const DenseMatrix& matrix) {
  return run(normalize_rows_job(matrix));
}

Job<std::vector<double>> sddmm_job(const SparseMatrix& pattern, const DenseMatrix& y) {
  if (y.device() == Device::cpu) return {[] {}, [&pattern, y] { return cpu::sddmm(pattern, y); }};
  const portable::Coo upper(y.device(), upper_triangle(pattern));
  return {[=] {
            const Region region("sddmm");
            kernels_for(y).passes->sddmm(y, upper);
          },
          [&pattern, upper] { return mirrored(pattern, download_doubles(upper.values)); }};
}

std::vector<double> sddmm(const SparseMatrix& pattern, const DenseMatrix& y) {
  return run(sddmm_job(pattern, y));
}

Work sddmm_work(const SparseMatrix& pattern, Index width, const Configuration& configuration) {
  const auto y = static_cast<double>(
      DenseMatrix::footprint(pattern.rows, width, real_element(configuration.precision)));
  const auto entries = static_cast<double>(pattern.nonzeros());
  // Each product serves two entries.
  return {y + entries * (sizeof(Index) + sizeof(double)), entries * width,
          entries * sizeof(double)};
}

}  // namespace fastalign
