#pragma once

#include <string>
#include <vector>

namespace fastalign::cpu {

/// The instruction set that run-time dispatch uses.
std::string simd_target();

/// Those that this build has and this processor runs, best first.
std::vector<std::string> simd_targets();

/// Makes dispatch use one of simd_targets() from now on, or the best again for an empty name.
void force_simd_target(const std::string& name);

std::string highway_version();

}  // namespace fastalign::cpu
