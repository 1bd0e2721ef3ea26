#pragma once

#include <fastalign/kernels/base/configuration.hpp>

namespace fastalign::bench {

/// The roofs of a device, on the threads of this process.
struct Calibration {
  double bytes_per_second = 0;  ///< of a triad, which counts 12 bytes for each f32 element
  double triad_bytes = 0;       ///< 2 GB, unless memory is short
  double flops_per_second_f32 = 0;
  double flops_per_second_f64 = 0;
};

/// Takes about two seconds.
Calibration calibrate(Device device = Device::cpu);

}  // namespace fastalign::bench
