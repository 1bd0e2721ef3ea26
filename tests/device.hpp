#pragma once

// The tests of the kernels and of the pipeline run on the device that FASTALIGN_TEST_DEVICE names.
// FASTALIGN_TEST_TEAM_SIZE sets the Kokkos team size of the device `portable`, which runs the GPU
// kernels on host threads. With FASTALIGN_TEST_STAND_IN, Kokkos's default execution space stands in
// for a hip or sycl device.

#include "kernels/devices/portable/default_space.hpp"
#include "kernels/runtime/device.hpp"
#include "kernels/runtime/simd_target.hpp"

#include <gtest/gtest.h>

#include <cstdlib>

namespace fastalign::testing {

inline Device tested_device() {
  const char* name = std::getenv("FASTALIGN_TEST_DEVICE");
  return name == nullptr ? Device::cpu : parse_device(name);
}

/// Returns the SIMD instruction sets to test: all of them on the host, and only the current one on
/// a device whose kernels do not depend on the host's instruction set.
inline std::vector<std::string> tested_simd_targets() {
  return !backend_of(tested_device()).has_own_memory()
             ? cpu::simd_targets()
             : std::vector<std::string>{cpu::simd_target()};
}

class DeviceEnvironment : public ::testing::Environment {
  void SetUp() override {
    if (std::getenv("FASTALIGN_TEST_STAND_IN") != nullptr) portable::stand_in_for(tested_device());
    if (const std::string why = why_absent(tested_device()); !why.empty()) {
      GTEST_SKIP() << "No device to test on: " << why;
    }
    if (const char* size = std::getenv("FASTALIGN_TEST_TEAM_SIZE")) {
      portable::set_host_team_size(std::stoi(size));
      ASSERT_EQ(portable::host_team_size(), std::stoi(size));
    }
  }
};

inline const auto* const kDeviceEnvironment =
    ::testing::AddGlobalTestEnvironment(new DeviceEnvironment);

}  // namespace fastalign::testing
