#pragma once

// How long a case will take, from the work that its kernels declare.

#include "experiments/bench/cases/case.hpp"

#include <functional>
#include <map>

namespace fastalign::bench {

/// What a device does in a second, on all the threads that are available.
struct Rates {
  double bytes = 0;  ///< of a transposition that outgrows the caches
  double blocked_flops = 0;
  double library_flops = 0;
  double dense_flops = 0;
  int threads = 1;
};

/// Times four small kernels on the threads of this process, which takes about a second.
Rates measure_rates(Device device);

/// Those of a modest machine.
Rates nominal_rates(Device device, int threads);

/// The same on every machine, so that all shards agree on it. It loads nothing.
double nominal_seconds(const Case& benchmark);

struct Prediction {
  double repetition = 0;  ///< the seconds that the case will report
  double whole = 0;       ///< those of all its processes, with loading and checks
};

class Predictor {
 public:
  /// `rates_of` is called once for each device that is needed.
  Predictor(const Kernels& kernels, int processes, std::function<Rates(Device)> rates_of);

  /// That of one run of a kernel. It loads each problem once if its cases follow each other.
  Work kernel_work(const Case& benchmark);

  /// For a case that why_skipped() lets run.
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
