#include "kernels/runtime/device.hpp"

#include "kernels/devices/cpu/backend.hpp"
#include "kernels/devices/cuda/backend.hpp"
#include "kernels/devices/portable/default_space.hpp"
#include "kernels/runtime/runtime.hpp"
#include "support/system.hpp"

#include <cstring>

namespace fastalign {
namespace {

/// Times intervals (laps) of a device's work, by reading the host's clock in a callback that runs
/// when the device reaches the end of each one.
class HostStopwatch final : public Stopwatch {
 public:
  explicit HostStopwatch(Backend& backend) : backend_(backend) { lap(); }

  void lap() override {
    const auto time = times_.emplace_back(std::make_shared<double>());
    backend_.when_done([time] { *time = steady_seconds(); });
  }

  std::vector<double> laps() override {
    backend_.fence();
    std::vector<double> seconds(times_.size() - 1);
    for (std::size_t k = 0; k < seconds.size(); ++k) seconds[k] = *times_[k + 1] - *times_[k];
    return seconds;
  }

 private:
  Backend& backend_;
  /// The time at which each lap ended. The pointers are shared because a callback may outlive the
  /// stopwatch.
  std::vector<std::shared_ptr<double>> times_;
};

}  // namespace

Backend& backend_of(Device device) {
  static cpu::Backend loops;
  static portable::Backend teams;
  if (device == Device::cuda) return cuda::backend();
  if (device == Device::hip || device == Device::sycl)
    return portable::default_space_backend(device);
  return device == Device::cpu ? static_cast<Backend&>(loops) : teams;
}

std::vector<Device> all_devices() {
  return {Device::cpu, Device::portable, Device::cuda, Device::hip, Device::sycl};
}

Device gpu_device() {
  for (const Device device : {Device::hip, Device::sycl}) {
    if (why_absent(device).empty()) return device;
  }
  return Device::cuda;
}

Block Backend::allocate(const std::string& label, std::size_t bytes) {
  return allocate_spread(label, bytes);
}

void Backend::upload(void* to, const void* from, std::size_t bytes) {
  if (bytes > 0) std::memcpy(to, from, bytes);
}

void Backend::overlap(const std::function<void()>& first, const std::function<void()>& second) {
  first();
  second();
}

std::unique_ptr<Stopwatch> Backend::stopwatch() { return std::make_unique<HostStopwatch>(*this); }

std::unique_ptr<Stopwatch> start_stopwatch(Device device) { return backend_of(device).stopwatch(); }

std::string why_absent(Device device) { return backend_of(device).why_absent(); }

void start_device(Device device) {
  start_runtime();
  backend_of(device).start();
}

std::optional<Gpu> this_gpu() { return backend_of(gpu_device()).gpu(); }

Block allocate_on(Device device, const std::string& label, std::size_t bytes) {
  return backend_of(device).allocate(label, bytes);
}

bool has_own_memory(Device device) { return backend_of(device).has_own_memory(); }

void copy_to_device(Device device, void* to, const void* from, std::size_t bytes) {
  backend_of(device).upload(to, from, bytes);
}

void copy_to_host(Device device, void* to, const void* from, std::size_t bytes) {
  backend_of(device).download(to, from, bytes);
}

void synchronize(Device device) { backend_of(device).fence(); }

void overlap(Device device, const std::function<void()>& first,
             const std::function<void()>& second) {
  backend_of(device).overlap(first, second);
}

std::unique_ptr<Transport> make_transport(const TransportCost& cost, const DenseMatrix& plan,
                                          Start start, const Configuration& configuration,
                                          Workspace& workspace) {
  return backend_of(configuration.device).transport(cost, plan, start, configuration, workspace);
}

TransportWork transport_work(const Shape& shape, Start start, const Configuration& configuration,
                             int threads) {
  return backend_of(configuration.device).transport_work(shape, start, configuration, threads);
}

}  // namespace fastalign
