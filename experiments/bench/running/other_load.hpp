#pragma once

#include <optional>

namespace fastalign::bench {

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

}  // namespace fastalign::bench
