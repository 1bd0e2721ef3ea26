#include <fastalign/kernels/runtime/device.hpp>

#include <fastalign/kernels/cuda/backend.hpp>
#include <fastalign/kernels/runtime/runtime.hpp>

namespace fastalign {

std::string why_absent(Device device) {
  return device == Device::cuda ? cuda::probe().why_absent : std::string();
}

void start_device(Device device) {
  start_runtime();
  if (device != Device::cpu) portable::backend_of(device);
}

std::optional<Gpu> this_gpu() { return cuda::probe().gpu; }

double free_gpu_bytes() { return cuda::backend().free_bytes(); }

Block allocate_on(Device device, const std::string& label, std::size_t bytes) {
  return device == Device::cpu ? allocate_spread(label, bytes)
                               : portable::backend_of(device).allocate(label, bytes);
}

void synchronize(Device device) {
  if (device == Device::cuda) cuda::backend().fence();
}

void overlap(Device device, const std::function<void()>& first,
             const std::function<void()>& second) {
  if (device == Device::cuda) return cuda::backend().overlap(first, second);
  first();
  second();
}

}  // namespace fastalign
