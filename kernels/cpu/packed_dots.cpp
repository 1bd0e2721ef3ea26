#include <fastalign/kernels/cpu/packed_dots.hpp>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fastalign/kernels/cpu/packed_dots.cpp"
#include <hwy/foreach_target.h>

#include <fastalign/kernels/cpu/simd-inl.hpp>

HWY_BEFORE_NAMESPACE();
namespace fastalign::cpu::HWY_NAMESPACE {
namespace {

void dots(const PackedTable& table, const std::uint32_t* rows, Index width, const Index* which,
          Index count, float* out) {
  const hn::ScalableTag<std::uint32_t> words;
  const hn::RebindToSigned<decltype(words)> integers;
  const hn::Rebind<float, decltype(words)> reals;
  const auto bits = static_cast<int>(table.count_bits);
  const auto multiplier = hn::Set(words, table.multiplier);
  const auto mask = hn::Set(words, (1U << table.count_bits) - 1);
  const auto count_of = [&](auto word) HWY_ATTR {
    return hn::ConvertTo(reals, hn::BitCast(integers, hn::And(word, mask)));
  };
  for (Index k = 0; k < count; ++k) {
    const std::uint32_t* row = rows + Offset{which[k]} * width;
    auto sum = hn::Zero(reals);
    for (Index j = 0; j < width; j += kLanesOf<decltype(words)>) {
      const auto word = hn::LoadU(words, row + j);
      const auto key = hn::ShiftRightSame(word, bits);
      const auto place = hn::ShiftRight<32 - PackedTable::kPlaceBits>(hn::Mul(key, multiplier));
      const auto found = hn::GatherIndex(words, table.words, hn::BitCast(integers, place));
      const auto same = hn::IfThenElseZero(hn::Eq(hn::ShiftRightSame(found, bits), key), found);
      sum = hn::MulAdd(count_of(same), count_of(word), sum);
    }
    out[k] = sum_of(reals, sum);
  }
}

}  // namespace
}  // namespace fastalign::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fastalign::cpu {

HWY_EXPORT(dots);

void packed_dots(const PackedTable& table, const std::uint32_t* rows, Index width,
                 const Index* which, Index count, float* out) {
  HWY_DYNAMIC_DISPATCH(dots)(table, rows, width, which, count, out);
}

}  // namespace fastalign::cpu
#endif
