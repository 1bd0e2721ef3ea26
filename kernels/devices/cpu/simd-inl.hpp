// The Highway sources share these helpers. The file is included once for each SIMD target, hence
// the guard.
#if defined(FASTALIGN_SIMD_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FASTALIGN_SIMD_INL
#undef FASTALIGN_SIMD_INL
#else
#define FASTALIGN_SIMD_INL
#endif

#include "kernels/data/elements.hpp"
#include "kernels/data/sparse_matrix.hpp"
#include "kernels/runtime/memory.hpp"

#include <hwy/highway.h>

#include <type_traits>

#ifndef FASTALIGN_DISPATCH  // NOLINTBEGIN(bugprone-macro-parentheses): it takes a template
// Defines Interface<Real>::best(), which returns the implementation for the instruction set chosen
// at run time. It takes a macro, since Highway can export only plain functions and not templates.
#define FASTALIGN_DISPATCH(Interface)                  \
  HWY_EXPORT(kernels_f32);                             \
  HWY_EXPORT(kernels_f64);                             \
  template <>                                          \
  const Interface<float>& Interface<float>::best() {   \
    return *HWY_DYNAMIC_DISPATCH(kernels_f32)();       \
  }                                                    \
  template <>                                          \
  const Interface<double>& Interface<double>::best() { \
    return *HWY_DYNAMIC_DISPATCH(kernels_f64)();       \
  }
#endif  // NOLINTEND(bugprone-macro-parentheses)

// FASTALIGN_VECTORS(D, name, count) declares up to eight vectors, accessed as name[k]. A plain
// array does not always work, since SVE vectors may be local variables but not array elements. Once
// the loops are unrolled, the compiler keeps either form in registers.
#undef FASTALIGN_VECTORS
// NOLINTBEGIN(bugprone-macro-parentheses): they take a name
#if HWY_TARGET == HWY_SVE_256 || HWY_TARGET == HWY_SVE2_128
#define FASTALIGN_VECTORS(D, name, count)                                            \
  static_assert((count) <= 8);                                                       \
  hn::Vec<D> name##0, name##1, name##2, name##3, name##4, name##5, name##6, name##7; \
  const EightVectors<D> name {                                                       \
    name##0, name##1, name##2, name##3, name##4, name##5, name##6, name##7           \
  }
#else
#define FASTALIGN_VECTORS(D, name, count) hn::Vec<D> name[count]
#endif
// NOLINTEND(bugprone-macro-parentheses)

HWY_BEFORE_NAMESPACE();
namespace fastalign::cpu::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <class D>
inline constexpr Index kLanesOf = static_cast<Index>(hn::MaxLanes(D()));

template <class D>
struct EightVectors {
  hn::Vec<D>&v0, &v1, &v2, &v3, &v4, &v5, &v6, &v7;

  HWY_INLINE hn::Vec<D>& operator[](int k) const {
    if (k < 4) return k < 2 ? (k == 0 ? v0 : v1) : (k == 2 ? v2 : v3);
    return k < 6 ? (k == 4 ? v4 : v5) : (k == 6 ? v6 : v7);
  }
};

template <class Kernels>
const Kernels* instance() {
  static const Kernels kernels;
  return &kernels;
}

/// Calls body(pointer), with the pointer cast to the values' element type. The 16-bit types occur
/// only when Real is float.
template <class Real, class Body>
HWY_INLINE decltype(auto) with_pointer(Values values, const Body& body) {
  if constexpr (std::is_same_v<Real, float>) {
    if (values.element == Element::bf16) return body(static_cast<Bf16*>(values.data));
    if (values.element == Element::fixed16) return body(static_cast<Fixed16*>(values.data));
  }
  return body(static_cast<Real*>(values.data));
}

template <class D>
HWY_INLINE auto load_16_bits(D /*d*/, const void* from) {
  const hn::Rebind<std::uint16_t, D> narrow;
  return hn::PromoteTo(hn::RebindToSigned<D>(),
                       hn::LoadU(narrow, static_cast<const std::uint16_t*>(from)));
}

/// Stores each lane as an unsigned 16-bit integer, with saturation.
template <class D, class Integers>
HWY_INLINE void store_16_bits(D /*d*/, Integers value, void* to) {
  const hn::Rebind<std::uint16_t, D> narrow;
  hn::StoreU(hn::DemoteTo(narrow, value), narrow, static_cast<std::uint16_t*>(to));
}

/// Rounds each lane to the nearest bf16, and returns that in the lane's lower half.
template <class D>
HWY_INLINE auto bf16_bits(D /*d*/, hn::Vec<D> value) {
  const hn::RebindToUnsigned<D> bits;
  return hn::ShiftRight<16>(hn::Add(hn::BitCast(bits, value), hn::Set(bits, 0x8000U)));
}

template <class D>
HWY_INLINE hn::Vec<D> load(D d, const hn::TFromD<D>* from) {
  return hn::LoadU(d, from);
}

template <class D>
HWY_INLINE hn::Vec<D> load(D d, const Bf16* from) {
  return hn::BitCast(d, hn::ShiftLeft<16>(load_16_bits(d, from)));
}

/// Loads fixed-point entries as raw integer values. The caller must apply their scale factor.
template <class D>
HWY_INLINE hn::Vec<D> load(D d, const Fixed16* from) {
  return hn::ConvertTo(d, load_16_bits(d, from));
}

/// Each overload of store() returns the rounded value that a later load would give.
template <class D>
HWY_INLINE hn::Vec<D> store(D d, hn::Vec<D> value, hn::TFromD<D>* to) {
  hn::StoreU(value, d, to);
  return value;
}

template <class D>
HWY_INLINE hn::Vec<D> store(D d, hn::Vec<D> value, Bf16* to) {
  const auto bits = bf16_bits(d, value);
  store_16_bits(d, hn::BitCast(hn::RebindToSigned<D>(), bits), to);
  return hn::BitCast(d, hn::ShiftLeft<16>(bits));
}

template <class D>
HWY_INLINE hn::Vec<D> store(D d, hn::Vec<D> value, Fixed16* to) {
  const auto counts = hn::NearestInt(value);
  store_16_bits(d, counts, to);
  return hn::ConvertTo(d, counts);
}

/// Calls body(j, keep) for each vector of a row. keep(value, neutral) replaces the lanes of `value`
/// that lie in the padding, and costs nothing before the last vector.
template <class D, class Body>
HWY_INLINE void for_each_vector(D d, Index count, const Body& body) {
  using V = hn::Vec<D>;
  Index j = 0;
  for (; j + kLanesOf<D> <= count; j += kLanesOf<D>) {
    body(j, [](V value, V /*neutral*/) HWY_ATTR { return value; });
  }
  if (j < count) {
    const auto inside = hn::FirstN(d, count - j);
    body(j, [&](V value, V neutral) HWY_ATTR { return hn::IfThenElse(inside, value, neutral); });
  }
}

template <class D>
HWY_INLINE hn::TFromD<D> sum_of(D d, hn::Vec<D> lanes) {
  return hn::GetLane(hn::SumOfLanes(d, lanes));
}

template <class D>
HWY_INLINE hn::TFromD<D> largest_of(D d, hn::Vec<D> lanes) {
  return hn::GetLane(hn::MaxOfLanes(d, lanes));
}

}  // namespace fastalign::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
