#include <fastalign/kernels/cpu/simd_target.hpp>

#include <fastalign/kernels/base/errors.hpp>

#include <fmt/ranges.h>
#include <hwy/highway.h>

namespace fastalign::cpu {
namespace {

const std::vector<std::int64_t>& usable_targets() {
  static const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  return targets;
}

}  // namespace

std::string simd_target() { return hwy::TargetName(hwy::SupportedAndGeneratedTargets().front()); }

std::vector<std::string> simd_targets() {
  std::vector<std::string> names;
  for (const std::int64_t target : usable_targets()) names.emplace_back(hwy::TargetName(target));
  return names;
}

void force_simd_target(const std::string& name) {
  std::int64_t chosen = 0;
  for (const std::int64_t target : usable_targets()) {
    if (name == hwy::TargetName(target)) chosen = target;
  }
  if (chosen == 0 && !name.empty()) {
    throw InputError(fmt::format("SIMD target '{}' is not one of this machine's: {}", name,
                                 fmt::join(simd_targets(), ", ")));
  }
  hwy::SetSupportedTargetsForTest(chosen);
}

std::string highway_version() { return fmt::format("{}.{}.{}", HWY_MAJOR, HWY_MINOR, HWY_PATCH); }

}  // namespace fastalign::cpu
