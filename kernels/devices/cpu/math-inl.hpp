// This file has exp and log for the Highway sources. It is included once for each SIMD target,
// hence the guard.
#if defined(FASTALIGN_MATH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FASTALIGN_MATH_INL
#undef FASTALIGN_MATH_INL
#else
#define FASTALIGN_MATH_INL
#endif

#include "kernels/devices/cpu/simd-inl.hpp"

#include <hwy/contrib/math/math-inl.h>

// f64 uses Highway's own functions. In f32, those take twice the instructions of the ones here, and
// a division, to handle denormal and special values that the kernels never have. The polynomials
// are minimax fits.

HWY_BEFORE_NAMESPACE();
namespace fastalign::cpu::HWY_NAMESPACE {

/// Evaluates a polynomial whose coefficients are given from the highest power down.
template <class D, class... Lower>
HWY_INLINE hn::Vec<D> polynomial(D d, hn::Vec<D> x, float highest, Lower... lower) {
  hn::Vec<D> sum = hn::Set(d, highest);
  ((sum = hn::MulAdd(sum, x, hn::Set(d, lower))), ...);
  return sum;
}

/// Returns log x for a positive, normal x. In f32 the absolute error is under 3e-7, before the
/// result is rounded.
template <class D>
HWY_INLINE hn::Vec<D> fast_log(D d, hn::Vec<D> x) {
  if constexpr (std::is_same_v<hn::TFromD<D>, double>) {
    return hn::Log(d, x);
  } else {
    // Split x into 2^exponent × (1 + f), with 1 + f between √½ and √2.
    const hn::RebindToSigned<D> integers;
    const auto bits = hn::BitCast(integers, x);
    const auto exponent = hn::ShiftRight<23>(hn::Sub(bits, hn::Set(integers, 0x3F3504F3)));
    const auto mantissa = hn::BitCast(d, hn::Sub(bits, hn::ShiftLeft<23>(exponent)));
    const auto f = hn::Sub(mantissa, hn::Set(d, 1.0F));
    const auto ratio = polynomial(d, f, 0.118274778F, -0.189019788F, 0.206046733F, -0.248813396F,
                                  0.333032983F, -0.500019651F, 1.00000325F);
    return hn::MulAdd(f, ratio, hn::Mul(hn::ConvertTo(d, exponent), hn::Set(d, 0.693147181F)));
  }
}

/// Returns exp x for x below 88. In f32 the relative error is under 3e-7, and the result is zero
/// for x below −87.
template <class D>
HWY_INLINE hn::Vec<D> fast_exp(D d, hn::Vec<D> x) {
  if constexpr (std::is_same_v<hn::TFromD<D>, double>) {
    return hn::Exp(d, hn::Max(x, hn::Set(d, -2000.0)));
  } else {
    // Adding 1.5 × 2²³ rounds x / log 2 to an integer n, and leaves it in the lowest bits.
    const auto rounder = hn::Set(d, 0x1.8p23F + 127);
    const auto biased = hn::MulAdd(x, hn::Set(d, 1.44269504F), rounder);
    const auto n = hn::Sub(biased, rounder);
    auto rest = hn::NegMulAdd(n, hn::Set(d, 0.693359375F), x);
    rest = hn::NegMulAdd(n, hn::Set(d, -2.12194440e-4F), rest);
    const auto near_one = polynomial(d, rest, 0.00829031463F, 0.0418979293F, 0.166676362F,
                                     0.499991495F, 0.999999707F, 1.0F);
    const auto power = hn::ShiftLeft<23>(hn::BitCast(hn::RebindToUnsigned<D>(), biased));
    return hn::IfThenZeroElse(hn::Lt(x, hn::Set(d, -87.0F)),
                              hn::Mul(near_one, hn::BitCast(d, power)));
  }
}

}  // namespace fastalign::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
