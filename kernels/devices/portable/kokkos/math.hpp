#pragma once

// These versions of exp and log have no call or branch, so that a loop over them vectorises, and so
// that the host tests the arithmetic that a GPU runs. The polynomials in f32 are those of
// cpu/math-inl.hpp.

#include "kernels/devices/portable/kokkos/packs.hpp"

#include <cstdint>

namespace fastalign::portable {

/// Evaluates a polynomial whose coefficients are given from the highest power down.
template <class Real, class... Lower>
KOKKOS_FORCEINLINE_FUNCTION Real polynomial(Real x, Real sum, Lower... lower) {
  ((sum = sum * x + lower), ...);
  return sum;
}

/// Returns exp x for x below 88, with a relative error under 3e-7. It is zero for x below −87.
KOKKOS_FORCEINLINE_FUNCTION float fast_exp(float x) {
  // Adding 1.5 × 2²³ rounds x / log 2 to an integer n, and leaves it in the lowest bits.
  constexpr float kRounder = 0x1.8p23F + 127;
  const float biased = x * 1.44269504F + kRounder;
  const float n = biased - kRounder;
  const float rest = x - n * 0.693359375F + n * 2.12194440e-4F;
  const float near_one = polynomial(rest, 0.00829031463F, 0.0418979293F, 0.166676362F, 0.499991495F,
                                    0.999999707F, 1.0F);
  const float result = near_one * same_bits<float>(same_bits<std::uint32_t>(biased) << 23U);
  return x < -87 ? 0 : result;
}

/// Returns exp x for x below 709. It is zero for x below −708.
KOKKOS_FORCEINLINE_FUNCTION double fast_exp(double x) {
  constexpr double kRounder = 0x1.8p52 + 1023;
  const double biased = x * 1.4426950408889634 + kRounder;
  const double n = biased - kRounder;
  const double rest = x - n * 6.93147180369123816490e-1 - n * 1.90821492927058770002e-10;
  const double near_one =
      polynomial(rest, 1.0 / 479001600, 1.0 / 39916800, 1.0 / 3628800, 1.0 / 362880, 1.0 / 40320,
                 1.0 / 5040, 1.0 / 720, 1.0 / 120, 1.0 / 24, 1.0 / 6, 0.5, 1.0, 1.0);
  const double result = near_one * same_bits<double>(same_bits<std::uint64_t>(biased) << 52U);
  return x < -708 ? 0 : result;
}

/// Returns log x for a positive, normal x. The absolute error is under 3e-7, before the result is
/// rounded.
KOKKOS_FORCEINLINE_FUNCTION float fast_log(float x) {
  // Split x into 2^exponent × (1 + f), with 1 + f between √½ and √2.
  const auto bits = same_bits<std::uint32_t>(x);
  const std::int32_t exponent = static_cast<std::int32_t>(bits - 0x3F3504F3U) >> 23;
  const float f = same_bits<float>(bits - (static_cast<std::uint32_t>(exponent) << 23U)) - 1;
  return f * polynomial(f, 0.118274778F, -0.189019788F, 0.206046733F, -0.248813396F, 0.333032983F,
                        -0.500019651F, 1.00000325F) +
         static_cast<float>(exponent) * 0.693147181F;
}

/// Returns log x for a positive, normal x.
KOKKOS_FORCEINLINE_FUNCTION double fast_log(double x) {
  constexpr std::uint64_t kOne = 0x3FF0000000000000U;
  const auto bits = same_bits<std::uint64_t>(x);
  const std::uint64_t biased = (bits + (kOne - 0x3FE6A09E667F3BCDU)) >> 52U;
  const auto mantissa = same_bits<double>(bits - (biased << 52U) + kOne);
  // AVX2 cannot convert a 64-bit integer to a double, so the exponent is placed in the lowest bits
  // of 2⁵², which is then subtracted.
  const double exponent = same_bits<double>(biased | 0x4330000000000000U) - (0x1p52 + 1023);
  const double s = (mantissa - 1) / (mantissa + 1);  // log(mantissa) = 2 atanh(s)
  return s * polynomial(s * s, 2.0 / 19, 2.0 / 17, 2.0 / 15, 2.0 / 13, 2.0 / 11, 2.0 / 9, 2.0 / 7,
                        2.0 / 5, 2.0 / 3, 2.0) +
         exponent * 0.6931471805599453;
}

}  // namespace fastalign::portable
