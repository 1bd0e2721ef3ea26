#pragma once

#include <cstdint>
#include <string>

namespace fastalign {

/// The hardware properties that decide the speed of the kernels. A cache size is that of one
/// instance, or zero if unknown.
struct Machine {
  std::string cpu;
  int cores = 0;  ///< physical cores available to this process
  std::int64_t l1_bytes = 0;
  std::int64_t l2_bytes = 0;
  std::int64_t l3_bytes = 0;
  std::int64_t memory_bytes = 0;
  std::string simd_target;
  int cpus = 0;       ///< the hardware threads of those cores; zero if unknown
  int l3_caches = 0;  ///< the number of L3 caches that serve those cores; zero if unknown
};

/// Describes this machine. It queries hwloc only on the first call, and starts no threads.
const Machine& this_machine();

}  // namespace fastalign
