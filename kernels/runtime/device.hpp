#pragma once

// The code outside kernels/ starts, times and waits for a device through these functions.

#include "kernels/runtime/configuration.hpp"

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace fastalign {

/// Returns why this build or this machine lacks the device, or an empty string. It does not start
/// the device.
std::string why_absent(Device device);

/// Starts the threads and, for a GPU, its streams and libraries, so that no timing pays for them.
/// Throws an InputError for a device that is absent.
void start_device(Device device);

struct Gpu {
  std::string name;
  int architecture = 0;  ///< the CUDA compute capability, such as 80
  std::int64_t memory_bytes = 0;
  std::int64_t l2_bytes = 0;
  std::string cuda_version;  ///< the version of the CUDA runtime
  int multiprocessors = 0;
};

/// Describes the GPU that cuda, hip or sycl runs on, if there is one, without starting it. For hip
/// and sycl, only the name is known.
std::optional<Gpu> this_gpu();

/// Waits for all the work submitted to the device, since a kernel launch may return early.
void synchronize(Device device);

/// Times a device's work without making the host wait for it. Timing begins at construction.
class Stopwatch {
 public:
  Stopwatch() = default;
  Stopwatch(const Stopwatch&) = delete;
  Stopwatch& operator=(const Stopwatch&) = delete;
  virtual ~Stopwatch() = default;

  /// Ends a lap when the device has finished the work submitted so far.
  virtual void lap() = 0;
  /// Waits for the last lap to end, and returns the seconds of each.
  virtual std::vector<double> laps() = 0;
};

std::unique_ptr<Stopwatch> start_stopwatch(Device device);

/// A device computation whose memory is allocated in advance, so that start() can launch it without
/// waiting for the device.
template <class Result>
struct Job {
  std::function<void()> start;
  std::function<Result()> collect;
};

template <class Result>
Result run(const Job<Result>& job) {
  job.start();
  return job.collect();
}

/// Calls `first` and `second`, and waits for the device work that they launched. On CUDA each has a
/// stream of its own, so their work can overlap.
void overlap(Device device, const std::function<void()>& first,
             const std::function<void()>& second);

/// Runs two jobs, concurrently if the device can, and returns both results. Neither job may write
/// to memory that the other uses.
template <class Result>
std::pair<Result, Result> run_side_by_side(Device device, const Job<Result>& first,
                                           const Job<Result>& second) {
  overlap(device, first.start, second.start);
  return {first.collect(), second.collect()};
}

}  // namespace fastalign
