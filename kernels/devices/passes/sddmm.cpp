#include "kernels/devices/cpu/plain_rows.hpp"
#include "kernels/devices/portable/kokkos/run_pass.hpp"
#include "kernels/operations/passes.hpp"

#include <algorithm>

namespace fastalign {
namespace {

using namespace portable;

template <class Real>
std::vector<double> sddmm_on_cpu(const SparseMatrix& pattern, const DenseMatrix& y) {
  // Only the upper triangle of the symmetric result is computed, so early rows have more work. To
  // balance it, workers take blocks of this many rows in round-robin order.
  constexpr Index kTurn = 64;
  std::vector<double> values(pattern.nonzeros());
  const auto position = [&](Index row, Index column) {
    const auto begin = pattern.columns.begin();
    return std::lower_bound(begin + pattern.offsets[row], begin + pattern.offsets[row + 1],
                            column) -
           begin;
  };
  const auto& rows = cpu::PlainRows<Real>::best();
  on_each_worker("sddmm", [&, workers = thread_count()](int worker) {
    for (Index i = 0; i < pattern.rows; ++i) {
      if (i / kTurn % workers != worker) continue;
      for (Offset k = position(i, i); k < pattern.offsets[i + 1]; ++k) {
        const Index j = pattern.columns[k];
        values[k] = values[position(j, i)] = rows.dot(y.row<Real>(i), y.row<Real>(j), y.cols());
      }
    }
  });
  return values;
}

std::vector<SparseEntry> upper_triangle(const SparseMatrix& pattern) {
  std::vector<SparseEntry> entries = all_entries(pattern);
  entries.erase(std::remove_if(entries.begin(), entries.end(),
                               [](const SparseEntry& entry) { return entry.column < entry.row; }),
                entries.end());
  return entries;
}

/// Expands the values of the upper triangle, given in row-major order, to the whole symmetric
/// pattern. The mirrored entries (j, i) arrive in column order within each row j, so one cursor for
/// each row places them without a search.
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

/// Launches the SDDMM with a group of threads for each non-zero, so that the row of a high-degree
/// node is shared among many teams.
template <class Real, class Target>
void launch_sddmm(const DenseMatrix& y, const Coo& entries) {
  const MatrixView<Real, Target> matrix(y);
  const auto rows = view_of<const Index, Target>(entries.rows);
  const auto columns = view_of<const Index, Target>(entries.columns);
  const auto values = view_of<double, Target>(entries.values);
  const Index cols = y.cols();
  const Offset count = entries.values.size;
  using Reals = PackOf<Real, Target>;
  constexpr int kEntries = 32;  // the entries that one team computes
  constexpr int kWidth = GpuShape::kThreads / kEntries;
  constexpr int kBytes = GpuShape::kThreads * static_cast<int>(sizeof(double));
  Target::template launch<kBytes>(
      "sddmm", (count + kEntries - 1) / kEntries, KOKKOS_LAMBDA(const Team<Target>& team) {
        auto* const parts = static_cast<double*>(Target::scratch(team, kBytes));
        const Groups groups(team, kWidth, kEntries);
        const Offset first = Offset{team.league_rank()} * kEntries;
        const auto own = static_cast<int>(smaller(count - first, Offset{kEntries}));
        for (int e = groups.own; e < own && groups.own < groups.count; e += groups.count) {
          const Index i = rows(first + e);
          const Index j = columns(first + e);
          Reals dots = Reals::all(0);
          for (Index p = groups.lane; p < Reals::covering(cols); p += groups.lanes) {
            const Reals one = matrix.load(i, p).within(cols, p);
            const Reals other = matrix.load(j, p).within(cols, p);
            Reals::each([&](int q) { dots[q] += one[q] * other[q]; });
          }
          parts[e * kWidth + groups.lane] = dots.sum();
        }
        team.team_barrier();
        share(team, own, [&](int e) {
          double dot = 0;
          for (int lane = 0; lane < groups.lanes; ++lane) dot += parts[e * kWidth + lane];
          values(first + e) = dot;
        });
      });
}

struct Sddmm {
  template <class Real>
  static Job<std::vector<double>> on_cpu(const SparseMatrix& pattern, const DenseMatrix& y) {
    return {[] {}, [&pattern, y] { return sddmm_on_cpu<Real>(pattern, y); }};
  }

  template <class Real, class Target>
  static Job<std::vector<double>> on_device(const SparseMatrix& pattern, const DenseMatrix& y) {
    const Coo upper(y.device(), upper_triangle(pattern));
    return {[=] { launch_sddmm<Real, Target>(y, upper); },
            [&pattern, upper] { return mirrored(pattern, download<double>(upper.values)); }};
  }
};

}  // namespace

Job<std::vector<double>> sddmm_job(const SparseMatrix& pattern, const DenseMatrix& y) {
  return run_pass<Sddmm, Stores::reals>(y, pattern, y);
}

std::vector<double> sddmm(const SparseMatrix& pattern, const DenseMatrix& y) {
  return run(sddmm_job(pattern, y));
}

Work sddmm_work(const SparseMatrix& pattern, Index width, const Configuration& configuration) {
  const auto y = static_cast<double>(
      DenseMatrix::footprint(pattern.rows, width, real_element(configuration.precision)));
  const auto entries = static_cast<double>(pattern.nonzeros());
  // By symmetry each dot product serves two entries, which halves the flops.
  return {y + entries * (sizeof(Index) + sizeof(double)), entries * width,
          entries * sizeof(double)};
}

}  // namespace fastalign
