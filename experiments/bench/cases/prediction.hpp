#pragma once

// Predicts how long a benchmark will take from the bytes and FLOPs that its kernels declare.

#include "experiments/bench/cases/case.hpp"

#include <functional>
#include <map>

namespace fastalign::bench {

/// Holds a device's throughput per second, on all available threads.
struct Rates {
  double bytes = 0;  ///< the bandwidth of a transposition that does not fit in cache
  double blocked_flops = 0;
  double library_flops = 0;
  double dense_flops = 0;
  int threads = 1;
};

/// Measures the device's rates by timing four small kernels on the threads of this process, which
/// takes about a second.
Rates measure_rates(Device device);

/// Returns the rates of a modest machine, without measuring anything.
Rates nominal_rates(Device device, int threads);

/// Estimates a benchmark's time without loading its problem. The estimate is the same on every
/// machine, so that jobs that divide the benchmarks among themselves all divide them alike.
double nominal_seconds(const Case& benchmark);

struct Prediction {
  double repetition = 0;  ///< the time that the case will report, in seconds
  double whole = 0;       ///< the case's total seconds, including loading and checks
};

class Predictor {
 public:
  /// `rates_of` supplies a device's throughput, and is called once for each device that is needed.
  Predictor(const Kernels& kernels, int processes, std::function<Rates(Device)> rates_of);

  /// Returns the bytes and FLOPs of one run of the benchmark's kernel. Consecutive calls for the
  /// same problem load it only once.
  Work kernel_work(const Case& benchmark);

  /// Predicts the time of a case, which must be one that why_skipped() allows to run.
  Prediction predict(const Case& benchmark);

 private:
  const Kernels& kernels_;
  int processes_;
  std::function<Rates(Device)> rates_of_;
  std::map<Device, Rates> rates_;
  std::string loaded_;
  Workload workload_;
};

}  // namespace fastalign::bench
