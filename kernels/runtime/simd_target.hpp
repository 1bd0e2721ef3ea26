#pragma once

#include <string>
#include <vector>

namespace fastalign::cpu {

/// Returns the instruction set that run-time dispatch uses.
std::string simd_target();

/// Lists the instruction sets that both this build and this processor support, best first.
std::vector<std::string> simd_targets();

/// Makes dispatch use one of simd_targets() from now on, or the best again for an empty name.
void force_simd_target(const std::string& name);

std::string highway_version();

}  // namespace fastalign::cpu
