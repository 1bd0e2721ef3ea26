#pragma once

#include <algorithm>
#include <optional>

namespace fastalign {

/// Tells how much of the machine went to other work, or to other guests of its host. Unlike the
/// load average, it leaves out this process and its children, and whatever ran before.
class OtherLoad {
 public:
  OtherLoad();

  /// In CPUs, on average since construction. Nothing if that is too brief to tell.
  std::optional<double> so_far() const;

 private:
  double start_;
  std::optional<double> used_at_start_;
};

/// Whether other work on that many of a machine's CPUs makes its timings doubtful.
inline bool is_busy(double other_load, double cpus) { return other_load > std::max(0.5, cpus / 4); }

}  // namespace fastalign
