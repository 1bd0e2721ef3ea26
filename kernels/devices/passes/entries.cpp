// These passes write sparse entries into a dense matrix.

#include "kernels/devices/portable/kokkos/run_pass.hpp"
#include "kernels/operations/passes.hpp"

#include <cstring>

namespace fastalign {
namespace {

using namespace portable;

/// Adds weight × the entries to `out`, or overwrites those entries of `out` if `adding` is false.
struct Scatter {
  template <class Stored, class Target>
  static void on_device(double weight, const Coo& entries, bool adding, const DenseMatrix& out) {
    using Real = RealOf<Stored>;
    const MatrixView<Stored, Target> target(out);
    const auto rows = view_of<const Index, Target>(entries.rows);
    const auto columns = view_of<const Index, Target>(entries.columns);
    const auto values = view_of<const double, Target>(entries.values);
    for_each_entry<Target>(
        "scatter", entries.values.size, KOKKOS_LAMBDA(Offset k) {
          const Real before = adding ? target.at(rows(k), columns(k)) : 0;
          target.set(rows(k), columns(k), static_cast<Real>(before + weight * values(k)));
        });
  }
};

struct SetEntries {
  template <class Real>
  static void on_cpu(const std::vector<SparseEntry>& entries, const DenseMatrix& out) {
    for (const SparseEntry& entry : entries) out.set(entry.row, entry.column, entry.value);
  }

  template <class Stored, class Target>
  static void on_device(const std::vector<SparseEntry>& entries, const DenseMatrix& out) {
    Scatter::on_device<Stored, Target>(1, {out.device(), entries}, false, out);
  }
};

struct ToDense {
  template <class Real>
  static void on_cpu(const SparseMatrix& matrix, const DenseMatrix& dense) {
    for_each_row("to_dense", matrix.rows, [&](Index i, int) {
      std::memset(dense.address(i), 0, dense.stride() * bytes_of(dense.element()));
      for (Offset k = matrix.offsets[i]; k < matrix.offsets[i + 1]; ++k) {
        dense.set(i, matrix.columns[k], matrix.values[k]);
      }
    });
  }

  template <class Stored, class Target>
  static void on_device(const SparseMatrix& matrix, const DenseMatrix& dense) {
    dense.fill(0);
    set_entries(all_entries(matrix), dense);
  }
};

}  // namespace

void set_entries(const std::vector<SparseEntry>& entries, const DenseMatrix& matrix) {
  run_pass<SetEntries>(matrix, entries, matrix);
}

EntryAdder make_entry_adder(const std::vector<SparseEntry>& entries, Device device) {
  if (capabilities_of(device).team_kernels) {
    return [placed = Coo(device, entries)](double weight, const DenseMatrix& matrix) {
      run_on_device<Scatter>(matrix, weight, placed, true, matrix);
    };
  }
  return [entries](double weight, const DenseMatrix& matrix) {
    for (const auto& [i, j, value] : entries) matrix.set(i, j, matrix.at(i, j) + weight * value);
  };
}

DenseMatrix to_dense(const std::string& label, const SparseMatrix& matrix, Element element,
                     Device device) {
  DenseMatrix dense(label, matrix.rows, matrix.cols, element, 1, device);
  run_pass<ToDense>(dense, matrix, dense);
  return dense;
}

}  // namespace fastalign
