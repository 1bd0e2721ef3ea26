// Emulates the CUDA runtime, and implements kernels/devices/cuda/space.hpp with the host's kernels.

#include "emulated_gpu/emulator.hpp"

#include "kernels/devices/cuda/queue.hpp"
#include "support/system.hpp"

#include <Kokkos_Core.hpp>

#include <cstring>

using fastalign::testing::Emulator;
using fastalign::testing::gpu;
using fastalign::testing::obeys;

struct CUevent_st {
  cudaStream_t stream = nullptr;
  int earlier_waits = 0;
  double seconds = 0;
};

namespace {

cudaError_t status_of(const char* call, bool valid = true) {
  const std::lock_guard lock(gpu().mutex);
  return gpu().fails(call) || !valid ? cudaErrorInvalidValue : cudaSuccess;
}

}  // namespace

namespace fastalign::cuda {

int built_architecture() { return 80; }

Block allocate_in_space(const std::string& /*label*/, std::size_t bytes) {
  return {gpu().allocate(bytes), [](std::byte* block) { gpu().release(block); }};
}

void make_space_on(cudaStream_t /*stream*/) {
  Kokkos::Tools::Experimental::set_begin_parallel_for_callback(
      [](const char* label, std::uint32_t /*device*/, std::uint64_t* is_ours) {
        *is_ours = std::string_view(label).rfind("portable_", 0) == 0 ? 1 : 0;
        if (*is_ours == 0) return;
        gpu().enqueue(current_queue().stream, label, {});
        gpu().set_accessible(true);
      });
  Kokkos::Tools::Experimental::set_end_parallel_for_callback([](std::uint64_t is_ours) {
    if (is_ours != 0) gpu().set_accessible(false);
  });
}

}  // namespace fastalign::cuda

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the names are NVIDIA's
const char* cudaGetErrorString(cudaError_t /*error*/) { return "an emulated error"; }

cudaError_t cudaGetLastError() { return status_of("cudaGetLastError"); }

cudaError_t cudaGetDeviceCount(int* count) {
  *count = 1;
  return cudaSuccess;
}

cudaError_t cudaRuntimeGetVersion(int* version) {
  *version = 12080;
  return cudaSuccess;
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int /*device*/) {
  std::snprintf(properties->name, sizeof properties->name, "emulated GPU");
  properties->major = 8;
  properties->minor = 0;
  properties->totalGlobalMem = Emulator::kMemoryBytes;
  properties->l2CacheSize = 40 << 20;
  properties->multiProcessorCount = 108;
  return cudaSuccess;
}

cudaError_t cudaMemGetInfo(std::size_t* free, std::size_t* total) {
  *free = gpu().free_bytes;
  *total = Emulator::kMemoryBytes;
  return status_of("cudaMemGetInfo");
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* stream, unsigned flags) {
  *stream = gpu().streams.emplace_back(new CUstream_st);
  return status_of("cudaStreamCreateWithFlags",
                   obeys(flags == cudaStreamNonBlocking, "streams are non-blocking"));
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream) {
  const std::lock_guard lock(gpu().mutex);
  gpu().synchronize(stream);
  ++stream->waits;
  return status_of("cudaStreamSynchronize");
}

cudaError_t cudaEventCreate(cudaEvent_t* event) {
  const cudaError_t status = status_of("cudaEventCreate");
  if (status == cudaSuccess) *event = new CUevent_st;
  return status;
}

cudaError_t cudaEventDestroy(cudaEvent_t event) {
  delete event;
  return cudaSuccess;
}

cudaError_t cudaEventRecord(cudaEvent_t event, cudaStream_t stream) {
  *event = {stream, stream->waits, fastalign::steady_seconds()};
  return status_of("cudaEventRecord");
}

cudaError_t cudaEventElapsedTime(float* milliseconds, cudaEvent_t start, cudaEvent_t end) {
  *milliseconds = static_cast<float>(1e3 * (end->seconds - start->seconds));
  return status_of("cudaEventElapsedTime",
                   obeys(end->stream->waits > end->earlier_waits,
                         "an event is read after its stream was waited for"));
}

cudaError_t cudaDeviceSynchronize() {
  for (cudaStream_t stream : gpu().streams) gpu().synchronize(stream);
  return cudaSuccess;
}

cudaError_t cudaMemsetAsync(void* to, int value, std::size_t bytes, cudaStream_t stream) {
  const bool valid = obeys(gpu().holds(to, bytes), "memset is given the device's memory");
  if (valid) gpu().enqueue(stream, "memset", [&] { std::memset(to, value, bytes); });
  return status_of("cudaMemsetAsync", valid);
}

cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t stream) {
  const std::lock_guard lock(gpu().mutex);
  const bool valid = obeys(gpu().holds(to, bytes) == (kind != cudaMemcpyDeviceToHost) &&
                               gpu().holds(from, bytes) == (kind != cudaMemcpyHostToDevice),
                           "a copy goes the way that its kind says");
  const cudaError_t status = status_of("cudaMemcpyAsync", valid);
  if (status != cudaSuccess) return status;
  gpu().enqueue(stream, kind == cudaMemcpyDeviceToDevice ? "copy" : "transfer", [&] {
    const auto* source = static_cast<const std::byte*>(from);
    const auto deliver = [to, copy = std::vector(source, source + bytes)] {
      std::memcpy(to, copy.data(), copy.size());
    };
    if (kind != cudaMemcpyDeviceToHost) return deliver();
    stream->downloads.emplace_back(deliver);
  });
  return cudaSuccess;
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
