#include "kernels/devices/cpu/selection.hpp"

#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/devices/cpu/selection.cpp"
#include <hwy/foreach_target.h>

#include "kernels/devices/cpu/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fastalign::cpu::HWY_NAMESPACE {
namespace {

using D = hn::ScalableTag<float>;
constexpr float kMost = std::numeric_limits<float>::max();

struct Split {
  Index above = 0;
  float least_above = 0;
  float most_below = 0;  ///< the largest score that does not exceed split_at()'s threshold
};

Split split_at(float level, const float* scores, Index count) {
  const D d;
  const auto levels = hn::Set(d, level);
  const auto lowest = hn::Set(d, -kMost);
  auto least = hn::Set(d, kMost);
  auto most = lowest;
  std::size_t above = 0;
  for_each_vector(d, count, [&](Index j, auto keep) HWY_ATTR {
    const auto values = keep(hn::LoadU(d, scores + j), lowest);
    const auto is_above = hn::Gt(values, levels);
    above += hn::CountTrue(d, is_above);
    least = hn::Min(least, hn::IfThenElse(is_above, values, hn::Set(d, kMost)));
    most = hn::Max(most, hn::IfThenElse(is_above, lowest, values));
  });
  return {static_cast<Index>(above), hn::GetLane(hn::MinOfLanes(d, least)), largest_of(d, most)};
}

Index places_at_least(float level, const float* scores, Index count, Index* places) {
  const D d;
  const hn::RebindToSigned<D> integers;
  std::size_t found = 0;
  for_each_vector(d, count, [&](Index j, auto keep) HWY_ATTR {
    const auto chosen =
        hn::Ge(keep(hn::LoadU(d, scores + j), hn::Set(d, -kMost)), hn::Set(d, level));
    const auto packed = hn::Compress(hn::Iota(integers, j), hn::RebindMask(integers, chosen));
    hn::StoreU(packed, integers, places + found);
    found += hn::CountTrue(d, chosen);
  });
  return static_cast<Index>(found);
}

/// Finds the indices of the `wanted` largest scores by bisecting on the cut-off score. Counting the
/// scores above a cut-off takes no branch and moves no data, so a dozen such passes cost less than
/// one quickselect partition.
Index largest_places(const float* scores, Index count, Index wanted, Index* places) {
  float low = split_at(-kMost, scores, count).least_above;
  float high = split_at(kMost, scores, count).most_below;
  while (low < high) {
    const float middle = low / 2 + high / 2;
    const Split split = split_at(middle > low && middle < high ? middle : low, scores, count);
    if (split.above >= wanted) low = split.least_above;
    if (split.above <= wanted) high = split.most_below;
  }
  return places_at_least(low, scores, count, places);
}

}  // namespace
}  // namespace fastalign::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fastalign::cpu {

HWY_EXPORT(largest_places);
HWY_EXPORT(places_at_least);

Index places_from(float level, const float* scores, Index count, Index* places) {
  return HWY_DYNAMIC_DISPATCH(places_at_least)(level, scores, count, places);
}

Index places_of_largest(const float* scores, Index count, Index wanted, Index* places) {
  return HWY_DYNAMIC_DISPATCH(largest_places)(scores, count, wanted, places);
}

}  // namespace fastalign::cpu
#endif
