#pragma once

// This file normalises one row of the sparse plan in the log domain, for both Sinkhorn and the plan
// update.

#include "kernels/data/sparse_plan.hpp"
#include "kernels/devices/cpu/plain_rows.hpp"
#include "kernels/solvers/sparse/rows.hpp"

#include <cmath>
#include <numeric>
#include <vector>

namespace fastalign::sparse {

/// Sinkhorn's column scalings, normalised to sum to 1. A row of the sparse transport plan spreads
/// the mass outside its stored entries over all columns in these proportions.
class ColumnShares {
 public:
  explicit ColumnShares(const Buffer<float>& log_scales)
      : log_scales_(log_scales),
        largest_(largest_of(log_scales)),
        shares_("column_shares", log_scales.size()) {
    std::vector<double> sums(thread_count());
    const auto count = static_cast<Index>(log_scales.size());
    on_each_worker("column_shares", [&](int worker) {
      const Range part = share_of(count, worker);
      double sum = 0;
      for (Index j = part.begin; j < part.end; ++j) {
        sum += shares_[j] = std::exp(log_scales[j] - largest_);
      }
      sums[worker] = sum;
    });
    sum_ = static_cast<float>(std::accumulate(sums.begin(), sums.end(), 0.0));
    inverse_sum_ = 1 / sum_;
  }

  /// Returns column j's scaling, divided by the sum of all the column scalings.
  float operator[](Index j) const { return shares_[j] * inverse_sum_; }

  /// Applies Sinkhorn's column scalings to row i of the Gibbs kernel, and normalises the row to sum
  /// to 1. It writes each stored entry's fraction to `shares`, and returns the remaining fraction.
  /// `shares` needs room for one more value than the row stores, plus padding for SIMD.
  float scale_row(const ShortRows& kernel, Index i, float* shares) const {
    const float* log_scales = log_scales_.data();
    for (const RowEntry entry : kernel.row(std::min(i + 1, kernel.rows() - 1))) {
      prefetch(log_scales + entry.column);
    }
    const Span<RowEntry> row = kernel.row(i);
    for (Index k = 0; k < row.size; ++k) shares[k] = row[k].value + log_scales[row[k].column];
    shares[row.size] = largest_;
    // The largest exponent is subtracted first, since exp() could otherwise overflow, even in
    // double precision, in the row of a high-degree node.
    loops_.exp(1, shares, -loops_.largest(shares, row.size + 1), nullptr, row.size + 1, shares);
    shares[row.size] *= sum_;
    loops_.shift(1 / loops_.sum(shares, row.size + 1), shares, 0, nullptr, row.size + 1, shares);
    return shares[row.size];
  }

 private:
  static float largest_of(const Buffer<float>& values) {
    std::vector<float> parts(thread_count(), values[0]);
    on_each_worker("column_shares", [&](int worker) {
      const auto [begin, end] = share_of(static_cast<Index>(values.size()), worker);
      if (begin < end)
        parts[worker] = *std::max_element(values.data() + begin, values.data() + end);
    });
    return *std::max_element(parts.begin(), parts.end());
  }

  const cpu::PlainRows<float>& loops_ = cpu::PlainRows<float>::best();
  const Buffer<float>& log_scales_;
  float largest_;
  Buffer<float> shares_;
  float sum_ = 0;
  float inverse_sum_ = 0;
};

}  // namespace fastalign::sparse
