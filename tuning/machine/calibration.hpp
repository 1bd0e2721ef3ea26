#pragma once

// Measures the roofline limits of a device, on the threads of this process.

#include "kernels/runtime/configuration.hpp"
#include "tuning/machine/machine.hpp"

#include <string>
#include <vector>

namespace fastalign {

/// One level of the host's caches, or its memory.
struct MemoryLevel {
  std::string name;             ///< L1, L2, L3 or memory
  double bytes_per_thread = 0;  ///< that fit in it; zero for memory
  double bytes_per_second = 0;  ///< of a triad on all threads; zero where it was not measured
};

/// The caches whose sizes are known, from L1 down, and then the memory. Nothing is measured.
std::vector<MemoryLevel> memory_levels(const Machine& machine, int threads);

/// Those of this machine, each with a triad that fits in it and not in the one above. Takes about a
/// third of a second.
std::vector<MemoryLevel> measure_memory_levels();

/// The first level in which that much fits.
const MemoryLevel& level_holding(const std::vector<MemoryLevel>& levels, double bytes_per_thread);

struct Calibration {
  double bytes_per_second = 0;  ///< of a triad, which counts 12 bytes for each f32 element
  double triad_bytes = 0;       ///< triad_bytes_for(), unless memory is short
  double flops_per_second_f32 = 0;
  double flops_per_second_f64 = 0;
  std::vector<MemoryLevel> caches;  ///< those that were measured; none on a GPU
};

/// Enough to outgrow the caches, and at least 2 GB.
double triad_bytes_for(const Machine& machine);

/// Takes about two seconds.
Calibration calibrate(Device device = Device::cpu);

}  // namespace fastalign
