#include "kernels/devices/cpu/truncated_rows.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/devices/cpu/truncated_rows.cpp"
#include <hwy/foreach_target.h>

#include "kernels/devices/cpu/math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fastalign::cpu::HWY_NAMESPACE {
namespace {

class SimdTruncatedRows final : public TruncatedRows {
 public:
  float peak(const ImplicitKernel& k, Index row) const override {
    V most = lowest();
    for (Index j = 0; j < k.cols; j += kStep) most = hn::Max(most, excess(k, gains_of(k, row), j));
    return largest_of(D(), most);
  }

  Index select(const ImplicitKernel& kernel, Index row, Index next, float threshold,
               Index* columns) const override {
    const D d;
    const ImplicitKernel k = kernel;
    const V least = hn::Set(d, k.peaks[row] + std::log(threshold));
    const float* const gains = gains_of(k, row);
    const float* const next_gains = gains_of(k, next);
    V next_peak = lowest();
    Index count = 0;
    for (Index line = 0; line < k.cols; line += kLanes) {
      __builtin_prefetch(next_gains + line + kAhead, 0, 2);
      V most = lowest();
      for (Index j = 0; j < kLanes; j += kStep) {
        next_peak = hn::Max(next_peak, excess(k, next_gains, line + j));
        most = hn::Max(most, excess(k, gains, line + j));
      }
      columns[count] = line;
      count += hn::AllFalse(d, hn::Ge(most, least)) ? 0 : 1;
    }
    k.peaks[next] = largest_of(d, next_peak);
    return count;
  }

  void exponentiate(const ImplicitKernel& kernel, Index row, const SupportRow& support,
                    float* column_sums) const override {
    const D d;
    const ImplicitKernel k = kernel;
    const auto [lines, columns, entries] = support;
    const float* const gains = gains_of(k, row);
    const V shift = hn::Set(d, k.peaks[row]);
    const V weight = hn::Set(d, k.row_sizes[row] * std::exp(k.peaks[row]));
    for (Index n = 0; n < lines; ++n) {
      for (Index lane = 0; lane < kLanes; lane += kStep) {
        const Index j = columns[n] + lane;
        const V value = store(d, entry(k, gains, j, shift), entries + Offset{n} * kLanes + lane);
        store(d, hn::MulAdd(weight, value, load(d, column_sums + j)), column_sums + j);
      }
    }
  }

  void scale(const SupportRow* support, const float* row_sizes, Range rows, const float* v,
             float* u, float* column_sums) const override {
    const D d;
    for (Index i = rows.begin; i < rows.end; ++i) {
      const auto [lines, columns, entries] = support[i];
      const SupportRow next = support[std::min(i + 1, rows.end - 1)];
      V dot = hn::Zero(d);
      for (Index n = 0; n < lines; ++n) {
        const float* const line = entries + Offset{n} * kLanes;
        // This loop prefetches half of the next row, and the loop that adds to the column sums
        // prefetches the rest, so that memory never idles.
        if (n < next.lines / 2) __builtin_prefetch(next.entries + Offset{n} * kLanes, 0, 2);
        for (Index lane = 0; lane < kLanes; lane += kStep)
          dot = hn::MulAdd(load(d, line + lane), load(d, v + columns[n] + lane), dot);
      }
      u[i] = 1 / sum_of(d, dot);
      const V weight = hn::Set(d, row_sizes[i] * u[i]);
      const Index fetched = std::min(lines, next.lines / 2);
      for (Index n = 0; n < lines; ++n) {
        const float* const line = entries + Offset{n} * kLanes;
        if (fetched + n < next.lines)
          __builtin_prefetch(next.entries + Offset{fetched + n} * kLanes, 0, 2);
        for (Index lane = 0; lane < kLanes; lane += kStep) {
          float* const sums = column_sums + columns[n] + lane;
          store(d, hn::MulAdd(weight, load(d, line + lane), load(d, sums)), sums);
        }
      }
    }
  }

  double update(const ImplicitKernel& kernel, Range rows, const float* v, float* u,
                float keep_share, float weight, const float* previous, Offset previous_stride,
                const DenseMatrix& plan, float* scratch) const override {
    const D d;
    const ImplicitKernel k = kernel;
    // `scratch` holds one row of the Gibbs kernel times the column scalings v. Each entry is
    // replaced by the next row's once it is used.
    V dot = hn::Zero(d);
    const auto prepare = [&](const float* gains, V shift, Index j, V size) HWY_ATTR {
      const V value = hn::Mul(entry(k, gains, j, shift), load(d, v + j));
      dot = hn::MulAdd(store(d, value, scratch + j), size, dot);
    };
    for (Index j = 0; j < k.cols; j += kStep) {
      prepare(gains_of(k, rows.begin), hn::Set(d, k.peaks[rows.begin]), j,
              load(d, k.column_sizes + j));
    }
    double total_change = 0;
    for (Index i = rows.begin; i < rows.end; ++i) {
      u[i] = 1 / sum_of(d, dot);
      const V row_weight = hn::Set(d, weight * u[i]);
      const Index next = std::min(i + 1, rows.end - 1);
      const float* const next_gains = gains_of(k, next);
      const V next_peak = hn::Set(d, k.peaks[next]);
      const float* const from = previous + i * previous_stride;
      float* const to = plan.row<float>(i);
      V change = hn::Zero(d);
      dot = hn::Zero(d);
      for_each_vector(d, k.cols, [&](Index j, auto keep) HWY_ATTR {
        __builtin_prefetch(next_gains + j + kAhead, 0, 2);
        __builtin_prefetch(from + j + kAhead, 0, 2);
        const V size = load(d, k.column_sizes + j);
        const V before = load(d, from + j);
        const V fresh = hn::Mul(load(d, scratch + j), row_weight);
        const V after = store(d, hn::MulAdd(hn::Set(d, keep_share), before, fresh), to + j);
        change = hn::MulAdd(size, keep(hn::Abs(hn::Sub(after, before)), hn::Zero(d)), change);
        prepare(next_gains, next_peak, j, size);
      });
      total_change += double{k.row_sizes[i]} * sum_of(d, change);
    }
    return total_change;
  }

 private:
  using D = hn::ScalableTag<float>;
  using V = hn::Vec<D>;
  static constexpr Index kStep = kLanesOf<D>;
  /// Loops prefetch this many entries ahead, since the hardware prefetcher stops at page
  /// boundaries.
  static constexpr Index kAhead = 512;

  static HWY_INLINE V lowest() { return hn::Set(D(), std::numeric_limits<float>::lowest()); }

  static const float* gains_of(const ImplicitKernel& k, Index row) {
    return static_cast<const float*>(k.gains[row]);
  }

  static HWY_INLINE V excess(const ImplicitKernel& k, const float* gains, Index j) {
    return hn::Sub(load(D(), gains + j), load(D(), k.largest + j));
  }

  static HWY_INLINE V entry(const ImplicitKernel& k, const float* gains, Index j, V shift) {
    return fast_exp(D(), hn::Sub(excess(k, gains, j), shift));
  }
};

const TruncatedRows* truncated_rows() { return instance<SimdTruncatedRows>(); }

}  // namespace
}  // namespace fastalign::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fastalign::cpu {
HWY_EXPORT(truncated_rows);
const TruncatedRows& TruncatedRows::best() { return *HWY_DYNAMIC_DISPATCH(truncated_rows)(); }
}  // namespace fastalign::cpu
#endif
