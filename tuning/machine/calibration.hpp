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
  double bytes_per_thread = 0;  ///< the capacity for each thread; zero for memory
  double bytes_per_second = 0;  ///< the triad bandwidth of all threads; zero if not measured
};

/// Lists the caches whose sizes are known, from L1 down, and then the memory. It measures nothing.
std::vector<MemoryLevel> memory_levels(const Machine& machine, int threads);

/// Measures the bandwidth of each cache and of the memory, with a triad that fits in that level and
/// not in the next smaller one. It takes about a third of a second.
std::vector<MemoryLevel> measure_memory_levels();

/// Returns the first cache that holds `bytes_per_thread`, or else the memory.
const MemoryLevel& level_holding(const std::vector<MemoryLevel>& levels, double bytes_per_thread);

struct Calibration {
  double bytes_per_second = 0;  ///< the triad bandwidth, at 12 bytes for each f32 element
  double triad_bytes = 0;       ///< the arrays' total size: triad_bytes_for(), or less to fit
  double flops_per_second_f32 = 0;
  double flops_per_second_f64 = 0;
  std::vector<MemoryLevel> caches;  ///< the caches that were measured; none on a GPU
};

/// Returns a size for the triad's arrays that outgrows the caches and is at least 2 GB.
double triad_bytes_for(const Machine& machine);

/// Measures the device's memory bandwidth and peak FLOP rates, which takes about two seconds.
Calibration calibrate(Device device = Device::cpu);

}  // namespace fastalign
