#pragma once

#include <algorithm>
#include <optional>

namespace fastalign {

/// Measures the CPU time that went to other processes, or to other virtual machines on the host.
/// Unlike the load average, it excludes this process, its children, and whatever ran earlier.
class OtherLoad {
 public:
  OtherLoad();

  /// Returns the average other load since construction, in CPUs. Returns nothing if too little time
  /// has passed to measure it.
  std::optional<double> so_far() const;

 private:
  double start_;
  std::optional<double> used_at_start_;
};

/// True if the other load, in CPUs, makes timings unreliable on a machine with `cpus` CPUs.
inline bool is_busy(double other_load, double cpus) { return other_load > std::max(0.5, cpus / 4); }

}  // namespace fastalign
