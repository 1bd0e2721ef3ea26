#include "kernels/devices/cpu/fused_rows.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/devices/cpu/fused_rows.cpp"
#include <hwy/foreach_target.h>

#include "kernels/devices/cpu/math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fastalign::cpu::HWY_NAMESPACE {
namespace {

// Each loop over the Gibbs kernel reads its next rows from memory while it works on the current
// ones from cache, so that memory traffic overlaps with arithmetic.
template <class Real, class Stored, class Cost>
struct Loops {
  using D = hn::ScalableTag<Real>;
  using V = hn::Vec<D>;
  static constexpr Index kStep = kLanesOf<D>;
  /// Sinkhorn takes this many rows together, so that they share each load of the column scalings
  /// and the column sums.
  static constexpr int kGroup = 4;
  /// Loops prefetch this many entries ahead, since the hardware prefetcher stops at page
  /// boundaries.
  static constexpr Index kAhead = 2048 / sizeof(Stored);

  static const Stored* row_of(const KernelRows<Real>& k, Index i, Range rows) {
    return static_cast<const Stored*>(k.rows[std::min(i, rows.end - 1)]);
  }

  static void finish(const GainWeights<Real> w, const Real* combined, const void* plan,
                     const void* fixed, Offset ahead, Real shift, Index count, Real* gains,
                     Real* largest) {
    const D d;
    for (Index j = 0; j < count; j += kStep) {
      __builtin_prefetch(static_cast<const Stored*>(plan) + ahead + j, 0, 2);
      __builtin_prefetch(static_cast<const Cost*>(fixed) + ahead + j, 0, 2);
      const V mass =
          hn::Add(load(d, static_cast<const Stored*>(plan) + j), hn::Set(d, w.log_floor));
      V gain = hn::MulAdd(hn::Set(d, w.plan), fast_log(d, mass), hn::Set(d, shift));
      gain = hn::MulAdd(hn::Set(d, w.fixed), load(d, static_cast<const Cost*>(fixed) + j), gain);
      gain = hn::Add(gain, load(d, combined + j));
      hn::Stream(gain, d, gains + j);
      store(d, hn::Max(gain, load(d, largest + j)), largest + j);
    }
  }

  static void exponentiate(const KernelRows<Real>& k, Range rows, const Real* largest, Real* peaks,
                           Real* column_sums) {
    const D d;
    const V lowest = hn::Set(d, std::numeric_limits<Real>::lowest());
    const auto excess = [&](const void* gains, Index j) HWY_ATTR {
      return hn::Sub(load(d, static_cast<const Real*>(gains) + j), load(d, largest + j));
    };
    V peak = lowest;
    for_each_vector(d, k.cols, [&](Index j, auto keep) HWY_ATTR {
      peak = hn::Max(peak, keep(excess(k.rows[rows.begin], j), lowest));
    });
    for (Index i = rows.begin; i < rows.end; ++i) {
      peaks[i] = largest_of(d, peak);
      const V shift = hn::Set(d, peaks[i]);
      const V weight = hn::Set(d, k.row_sizes[i] * std::exp(peaks[i]));
      void* const row = k.rows[i];
      const void* const next = k.rows[std::min(i + 1, rows.end - 1)];
      peak = lowest;
      for_each_vector(d, k.cols, [&](Index j, auto keep) HWY_ATTR {
        __builtin_prefetch(static_cast<const Real*>(next) + j + kAhead, 0, 2);
        peak = hn::Max(peak, keep(excess(next, j), lowest));
        const V entry = keep(fast_exp(d, hn::Sub(excess(row, j), shift)), hn::Zero(d));
        const V stored = store(d, entry, static_cast<Stored*>(row) + j);
        store(d, hn::MulAdd(weight, stored, load(d, column_sums + j)), column_sums + j);
      });
    }
  }

  static void scale(const KernelRows<Real>& k, Range rows, const Real* v, Real* u,
                    Real* column_sums) {
    const D d;
    const Index cols = k.cols;
    const Stored* present[kGroup];
    FASTALIGN_VECTORS(D, weights, kGroup);
    for (int r = 0; r < kGroup; ++r) {
      present[r] = row_of(k, rows.begin + r, rows);
      weights[r] = hn::Zero(d);
    }
    for (Index i = rows.begin; i < rows.end + kGroup; i += kGroup) {
      const Stored* next[kGroup];
      FASTALIGN_VECTORS(D, dots, kGroup);
      for (int r = 0; r < kGroup; ++r) {
        next[r] = row_of(k, i + r, rows);
        dots[r] = hn::Zero(d);
      }
      for (Index j = 0; j < cols; j += kStep) {
        const V scaling = load(d, v + j);
        V sums = load(d, column_sums + j);
        for (int r = 0; r < kGroup; ++r) {
          // Only 16-bit entries need prefetching, since wider ones keep enough cache lines in
          // flight.
          if constexpr (sizeof(Stored) < sizeof(Real)) __builtin_prefetch(next[r] + j + kAhead);
          dots[r] = hn::MulAdd(load(d, next[r] + j), scaling, dots[r]);
          sums = hn::MulAdd(load(d, present[r] + j), weights[r], sums);
        }
        store(d, sums, column_sums + j);
      }
      for (int r = 0; r < kGroup; ++r) {
        const bool inside = i + r < rows.end;
        if (inside) u[i + r] = 1 / sum_of(d, dots[r]);
        weights[r] = hn::Set(d, inside ? k.row_sizes[i + r] * u[i + r] : 0);
        present[r] = next[r];
      }
    }
  }

  static double update(const KernelRows<Real>& k, Range rows, const Real* v, Real* u,
                       Real keep_share, Real weight, const void* previous, Offset previous_stride,
                       void* plan, Offset plan_stride) {
    const D d;
    const Real* const sizes = k.column_sizes;
    V dot = hn::Zero(d);
    for (Index j = 0; j < k.cols; j += kStep) {
      dot = hn::MulAdd(load(d, row_of(k, rows.begin, rows) + j),
                       hn::Mul(load(d, v + j), load(d, sizes + j)), dot);
    }
    double total_change = 0;
    for (Index i = rows.begin; i < rows.end; ++i) {
      u[i] = 1 / sum_of(d, dot);
      const V row_weight = hn::Set(d, weight * u[i]);
      const Stored* const row = row_of(k, i, rows);
      const Stored* const next = row_of(k, i + 1, rows);
      const Stored* const from = static_cast<const Stored*>(previous) + i * previous_stride;
      Stored* const to = static_cast<Stored*>(plan) + i * plan_stride;
      V change = hn::Zero(d);
      dot = hn::Zero(d);
      for_each_vector(d, k.cols, [&](Index j, auto keep) HWY_ATTR {
        __builtin_prefetch(next + j + kAhead, 0, 2);
        __builtin_prefetch(from + j + kAhead, 0, 2);
        const V scaling = load(d, v + j);
        const V size = load(d, sizes + j);
        dot = hn::MulAdd(load(d, next + j), hn::Mul(scaling, size), dot);
        const V before = load(d, from + j);
        const V fresh = hn::Mul(hn::Mul(load(d, row + j), scaling), row_weight);
        const V after = store(d, hn::MulAdd(hn::Set(d, keep_share), before, fresh), to + j);
        change = hn::MulAdd(size, keep(hn::Abs(hn::Sub(after, before)), hn::Zero(d)), change);
      });
      total_change += double{k.row_sizes[i]} * sum_of(d, change);
    }
    return total_change;
  }
};

template <class Real>
class Simd final : public FusedRows<Real> {
 public:
  void combine(const GainWeights<Real>& weights, const Real* edge, const Real* neighbour,
               Real scale, Index count, Real* out) const override {
    const hn::ScalableTag<Real> d;
    const GainWeights<Real> w = weights;
    for (Index j = 0; j < count; j += kLanesOf<decltype(d)>) {
      const auto mass =
          hn::MulAdd(hn::Set(d, scale), load(d, neighbour + j), hn::Set(d, w.log_floor));
      const auto edge_gain = hn::Mul(hn::Set(d, w.edge), load(d, edge + j));
      store(d, hn::MulAdd(hn::Set(d, w.neighbour), fast_log(d, mass), edge_gain), out + j);
    }
  }

  void finish(const GainWeights<Real>& w, const Real* combined, Values plan, Values fixed,
              Offset ahead, Real shift, Index count, Real* gains, Real* largest) const override {
    const auto loop = !is_wide(plan.element)   ? Narrow::finish
                      : is_wide(fixed.element) ? Wide::finish
                                               : NarrowCost::finish;
    loop(w, combined, plan.data, fixed.data, ahead, shift, count, gains, largest);
  }

  void exponentiate(const KernelRows<Real>& k, Range rows, const Real* largest, Real* peaks,
                    Real* column_sums) const override {
    (is_wide(k.element) ? Wide::exponentiate : Narrow::exponentiate)(k, rows, largest, peaks,
                                                                     column_sums);
  }

  void scale(const KernelRows<Real>& k, Range rows, const Real* v, Real* u,
             Real* column_sums) const override {
    (is_wide(k.element) ? Wide::scale : Narrow::scale)(k, rows, v, u, column_sums);
  }

  double update(const KernelRows<Real>& k, Range rows, const Real* v, Real* u, Real keep,
                Real weight, Values previous, Offset previous_stride, Values plan,
                Offset plan_stride) const override {
    return (is_wide(k.element) ? Wide::update : Narrow::update)(
        k, rows, v, u, keep, weight, previous.data, previous_stride, plan.data, plan_stride);
  }

 private:
  using Wide = Loops<Real, Real, Real>;
  using Narrow = std::conditional_t<std::is_same_v<Real, float>, Loops<float, Bf16, Fixed16>, Wide>;
  using NarrowCost =
      std::conditional_t<std::is_same_v<Real, float>, Loops<float, float, Fixed16>, Wide>;

  static bool is_wide(Element element) { return element == kElementOf<Real>; }
};

const FusedRows<float>* kernels_f32() { return instance<Simd<float>>(); }
const FusedRows<double>* kernels_f64() { return instance<Simd<double>>(); }

}  // namespace
}  // namespace fastalign::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fastalign::cpu {
FASTALIGN_DISPATCH(FusedRows)
}
#endif
