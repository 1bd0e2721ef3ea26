#include "kernels/runtime/simd_target.hpp"

#include "support/errors.hpp"

#include <fmt/ranges.h>
#include <hwy/highway.h>

namespace fastalign::cpu {
namespace {

const std::vector<std::int64_t>& usable_targets() {
  static const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  return targets;
}

/// The instruction set that force_simd_target() chose, or zero. It is cached because querying the
/// Highway SIMD library runs cpuid, which in a virtual machine takes longer than a small kernel.
std::int64_t forced_target = 0;

}  // namespace

std::string simd_target() {
  return hwy::TargetName(forced_target != 0 ? forced_target : usable_targets().front());
}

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
  forced_target = chosen;
  hwy::SetSupportedTargetsForTest(chosen);
}

std::string highway_version() { return fmt::format("{}.{}.{}", HWY_MAJOR, HWY_MINOR, HWY_PATCH); }

}  // namespace fastalign::cpu
