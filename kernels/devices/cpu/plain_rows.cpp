#include "kernels/devices/cpu/plain_rows.hpp"

#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/devices/cpu/plain_rows.cpp"
#include <hwy/foreach_target.h>

#include "kernels/devices/cpu/math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fastalign::cpu::HWY_NAMESPACE {
namespace {

template <class Real>
class Simd final : public PlainRows<Real> {
  using D = hn::ScalableTag<Real>;
  using V = hn::Vec<D>;
  static constexpr D d{};

 public:
  void add(Real a, Values x, Real b, const Real* y, Index count, Values out) const override {
    with_pointer<Real>(x, [&](const auto* from) HWY_ATTR {
      with_pointer<Real>(out, [&](auto* to) HWY_ATTR {
        write(count, to, [=](Index j) HWY_ATTR {
          return hn::MulAdd(hn::Set(d, a), load(d, from + j),
                            hn::Mul(hn::Set(d, b), load(d, y + j)));
        });
      });
    });
  }

  void shift(Real a, const Real* x, Real constant, const Real* offsets, Index count,
             Real* out) const override {
    write(count, out, [=](Index j) HWY_ATTR { return shifted(a, x, constant, offsets, j); });
  }

  void log(Values x, Real floor, Index count, Real* out) const override {
    with_pointer<Real>(x, [&](const auto* from) HWY_ATTR {
      write(count, out, [=](Index j) HWY_ATTR {
        return fast_log(d, hn::Add(load(d, from + j), hn::Set(d, floor)));
      });
    });
  }

  void exp(Real a, const Real* x, Real constant, const Real* offsets, Index count,
           Real* out) const override {
    for_each_vector(d, count, [=](Index j, auto keep) HWY_ATTR {
      store(d, fast_exp(d, keep(shifted(a, x, constant, offsets, j), hn::Zero(d))), out + j);
    });
  }

  void keep_larger(const Real* x, Index count, Real* out) const override {
    write(count, out, [=](Index j) HWY_ATTR { return hn::Max(load(d, x + j), load(d, out + j)); });
  }

  double blend(Real keep, Real weight, const Real* x, const Real* sizes, Index count,
               Values plan) const override {
    return with_pointer<Real>(plan, [&](auto* entries) HWY_ATTR {
      return total(count, [=](Index j) HWY_ATTR {
        const V before = load(d, entries + j);
        const V fresh = hn::Mul(hn::Set(d, weight), load(d, x + j));
        const V after = store(d, hn::MulAdd(hn::Set(d, keep), before, fresh), entries + j);
        return hn::Mul(load(d, sizes + j), hn::Abs(hn::Sub(after, before)));
      });
    });
  }

  Real largest(const Real* x, Index count) const override {
    return maximum(count, [=](Index j) HWY_ATTR { return load(d, x + j); });
  }

  Real largest_magnitude(const Real* x, Index count) const override {
    return maximum(count, [=](Index j) HWY_ATTR { return hn::Abs(load(d, x + j)); });
  }

  Real sum(const Real* x, Index count) const override {
    return total(count, [=](Index j) HWY_ATTR { return load(d, x + j); });
  }

  Real dot(const Real* x, const Real* y, Index count) const override {
    return total(count, [=](Index j) HWY_ATTR { return hn::Mul(load(d, x + j), load(d, y + j)); });
  }

 private:
  static HWY_INLINE V shifted(Real a, const Real* x, Real constant, const Real* offsets, Index j) {
    const V value = hn::MulAdd(hn::Set(d, a), load(d, x + j), hn::Set(d, constant));
    return offsets == nullptr ? value : hn::Add(value, load(d, offsets + j));
  }

  template <class T, class Entry>
  static HWY_INLINE void write(Index count, T* out, const Entry& entry) {
    for (Index j = 0; j < count; j += kLanesOf<D>) store(d, entry(j), out + j);
  }

  template <class Entry>
  static HWY_INLINE Real total(Index count, const Entry& entry) {
    V sums = hn::Zero(d);
    for_each_vector(d, count, [&](Index j, auto keep) HWY_ATTR {
      sums = hn::Add(sums, keep(entry(j), hn::Zero(d)));
    });
    return sum_of(d, sums);
  }

  template <class Entry>
  static HWY_INLINE Real maximum(Index count, const Entry& entry) {
    const V lowest = hn::Set(d, std::numeric_limits<Real>::lowest());
    V most = lowest;
    for_each_vector(d, count, [&](Index j, auto keep) HWY_ATTR {
      most = hn::Max(most, keep(entry(j), lowest));
    });
    return largest_of(d, most);
  }
};

const PlainRows<float>* kernels_f32() { return instance<Simd<float>>(); }
const PlainRows<double>* kernels_f64() { return instance<Simd<double>>(); }

}  // namespace
}  // namespace fastalign::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fastalign::cpu {
FASTALIGN_DISPATCH(PlainRows)
}
#endif
