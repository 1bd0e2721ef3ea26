#pragma once

#include "kernels/data/dense_matrix.hpp"
#include "kernels/runtime/ranks.hpp"

#include <algorithm>
#include <limits>
#include <vector>

namespace fastalign::cpu {

/// Reduces the columns of a row-major matrix. Each worker reduces its own rows, and the partial
/// results are combined in a fixed order, so that every run gives the same bits. The result is then
/// reduced over the MPI ranks.
template <class Real>
class ColumnReductions {
 public:
  ColumnReductions(Index rows, Index cols, Network* network)
      : network_(network),
        rows_(rows),
        cols_(cols),
        stride_(round_up(cols, kLanes)),
        parts_(Buffer<Real>::uncleared("column_parts", stride_ * thread_count())),
        totals_(Buffer<double>::uncleared("column_totals", stride_ * thread_count())) {}

  /// Returns the column sums, which stay valid until the next call. add_rows(worker, rows, sums)
  /// must add those rows to `sums`.
  template <class AddRows>
  const double* sums(const char* label, const AddRows& add_rows) const {
    // The partial sums are added to f64 totals after this many rows, since a longer f32 sum would
    // lose the small entries of a column that also has a large one.
    constexpr Index kBatch = 512;
    on_each_worker(label, [&](int worker) {
      double* total = totals_.data() + worker * stride_;
      std::fill_n(total, cols_, 0);
      const Range share = share_of(rows_, worker);
      for (Index row = share.begin; row < share.end; row += kBatch) {
        std::fill_n(part(worker), stride_, 0);
        add_rows(worker, Range{row, std::min(row + kBatch, share.end)}, part(worker));
        std::transform(total, total + cols_, part(worker), total, std::plus<>());
      }
    });
    join(totals_.data(), totals_.data(), std::plus<>());
    sum_over_ranks(network_, totals_.data(), cols_);
    return totals_.data();
  }

  /// Writes the column maxima to `largest`. The callback sweep() must leave the column maxima of
  /// each worker's rows in part(worker).
  template <class Sweep>
  void maxima(const Sweep& sweep, Real* largest) const {
    on_each_worker("reset_maxima", [&](int worker) {
      std::fill_n(part(worker), stride_, std::numeric_limits<Real>::lowest());
    });
    sweep();
    join(parts_.data(), largest, [](Real a, Real b) { return std::max(a, b); });
    if (rank_count(network_) == 1) return;
    std::vector<double> all(largest, largest + cols_);
    max_over_ranks(network_, all.data(), all.size());
    std::transform(all.begin(), all.end(), largest, [](double x) { return static_cast<Real>(x); });
  }

  Real* part(int worker) const { return parts_.data() + worker * stride_; }

 private:
  template <class T, class Operation>
  void join(const T* parts, T* result, const Operation& operation) const {
    for_each_row("join_columns", cols_, [&, workers = thread_count()](Index j, int) {
      T value = parts[j];
      for (int worker = 1; worker < workers; ++worker) {
        value = operation(value, parts[worker * stride_ + j]);
      }
      result[j] = value;
    });
  }

  Network* network_;
  Index rows_;
  Index cols_;
  Offset stride_;
  Buffer<Real> parts_;
  Buffer<double> totals_;
};

}  // namespace fastalign::cpu
