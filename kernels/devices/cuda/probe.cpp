#include "kernels/devices/cuda/backend.hpp"
#include "kernels/devices/cuda/space.hpp"

#include <fmt/format.h>

namespace fastalign::cuda {
namespace {

Probe look() {
  int count = 0;
  int version = 0;
  cudaDeviceProp properties{};
  cudaError_t status = cudaGetDeviceCount(&count);
  if (status == cudaSuccess && count == 0) status = cudaErrorNoDevice;
  if (status == cudaSuccess) status = cudaGetDeviceProperties(&properties, 0);
  if (status == cudaSuccess) status = cudaRuntimeGetVersion(&version);
  if (status == cudaErrorInsufficientDriver) {
    return {{},
            fmt::format("the cuda device needs an NVIDIA GPU with a driver for CUDA {}, and this "
                        "machine has no such driver",
                        CUDART_VERSION / 1000)};
  }
  if (status != cudaSuccess) {
    return {{}, fmt::format("the cuda device found no GPU: {}", cudaGetErrorString(status))};
  }
  // Kokkos would abort on a GPU whose architecture does not match the build.
  const int built = built_architecture();
  const int architecture = 10 * properties.major + properties.minor;
  if (properties.major != built / 10 || architecture < built) {
    return {{},
            fmt::format("this build's cuda device is for sm_{0}, but the {1} is sm_{2}: build it "
                        "with 'make cuda CUDA_ARCH={2}'",
                        built, properties.name, architecture)};
  }
  return {Gpu{properties.name, architecture, static_cast<std::int64_t>(properties.totalGlobalMem),
              properties.l2CacheSize, fmt::format("{}.{}", version / 1000, version / 10 % 100),
              properties.multiProcessorCount},
          {}};
}

}  // namespace

const Probe& probe() {
  static const Probe found = look();
  return found;
}

}  // namespace fastalign::cuda
