#pragma once

// Wraps Google Benchmark so that callers need none of its headers. A process may time only one
// benchmark case.

#include "experiments/bench/cases/case.hpp"

#include <functional>
#include <vector>

namespace fastalign::bench {

/// Holds one repetition's times, per iteration.
struct Repetition {
  std::int64_t iterations = 0;
  double seconds = 0;
  double cpu_seconds = 0;  ///< the CPU time summed over all threads
};

/// Warms the kernel up, then runs as many iterations in each repetition as `timing` asks.
std::vector<Repetition> time_kernel(const Timing& timing, KernelCase& kernel);

/// Calls its argument with the benchmark's CPU timer paused.
using Untimed = std::function<void(const std::function<void()>&)>;

/// Calls `run` once for each repetition. `run` measures and returns its own wall time.
std::vector<Repetition> time_whole_runs(int repetitions,
                                        const std::function<double(const Untimed&)>& run);

}  // namespace fastalign::bench
