#include "kernels/devices/cpu/packed_dots.hpp"

#include "kernels/data/dense_matrix.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/devices/cpu/packed_dots.cpp"
#include <hwy/foreach_target.h>

#include "kernels/devices/cpu/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fastalign::cpu::HWY_NAMESPACE {
namespace {

/// Computes the dot products of one sparse row, held in a hash table, with many others. Few of
/// their column indices are in the table, and SIMD gathers are slow. So a bit mask that fits in a
/// register rules out most indices, and only the rest are looked up.
void dots(const PackedTable& table, const std::uint32_t* rows, Index width, const Index* which,
          Index count, float* out) {
  const hn::CappedTag<std::uint32_t, PackedTable::kFilterWords> d;
  constexpr Index kStep = kLanesOf<decltype(d)>;
  constexpr std::size_t kBatch = 256;
  auto filter = hn::Zero(d);
  for (Index j = 0; j < PackedTable::kFilterWords; j += kStep) {
    filter = hn::Or(filter, hn::LoadU(d, &table.filter[j]));
  }
  const auto bits = static_cast<int>(table.count_bits);
  const auto multiplier = hn::Set(d, table.multiplier);
  std::uint32_t words[kBatch + kLanes];
  std::uint32_t owners[kBatch + kLanes];
  std::size_t found = 0;
  const auto look_up = [&, mask = (1U << bits) - 1] {
    for (std::size_t f = 0; f < found; ++f) {
      const std::uint32_t other = table.words[table.place_of(words[f])];
      const std::uint32_t shared =
          mask & (0U - static_cast<std::uint32_t>((other ^ words[f]) <= mask));
      out[owners[f]] += static_cast<float>((other & shared) * (words[f] & mask));
    }
    found = 0;
  };
  const auto fetch = [&](Index k) {
    for (Index j = 0; j < width; j += kLanes)
      __builtin_prefetch(rows + Offset{which[k]} * width + j);
  };
  for (Index k = 0; k < count; ++k) {
    fetch(std::min(k + kDotsAhead, count - 1));
    out[k] = 0;
    for (Index j = 0; j < width; j += kStep) {
      const auto word = hn::LoadU(d, rows + Offset{which[k]} * width + j);
      const auto place = hn::ShiftRight<32 - PackedTable::kPlaceBits>(
          hn::Mul(hn::ShiftRightSame(word, bits), multiplier));
      const auto lane = hn::And(hn::ShiftRight<5>(place), hn::Set(d, kStep - 1));
      const auto marks = hn::TableLookupLanes(filter, hn::IndicesFromVec(d, lane));
      const auto marked =
          hn::TestBit(hn::Shr(marks, hn::And(place, hn::Set(d, 31))), hn::Set(d, 1));
      hn::StoreU(hn::Compress(word, marked), d, words + found);
      hn::StoreU(hn::Set(d, k), d, owners + found);
      found += hn::CountTrue(d, marked);
      if (found > kBatch) look_up();
    }
  }
  look_up();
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
