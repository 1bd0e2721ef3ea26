#pragma once

// Google Benchmark, behind plain declarations. A process may time one case.

#include "experiments/bench/cases/case.hpp"

#include <functional>
#include <vector>

namespace fastalign::bench {

/// Times are of one iteration.
struct Repetition {
  std::int64_t iterations = 0;
  double seconds = 0;
  double cpu_seconds = 0;  ///< of all threads
};

/// Warms the kernel up, then runs as many iterations in each repetition as `timing` asks.
std::vector<Repetition> time_kernel(const Timing& timing, KernelCase& kernel);

/// Calls its argument with the CPU clock stopped.
using Untimed = std::function<void(const std::function<void()>&)>;

/// Calls `run` once for each repetition. It returns its own wall time.
std::vector<Repetition> time_whole_runs(int repetitions,
                                        const std::function<double(const Untimed&)>& run);

}  // namespace fastalign::bench
