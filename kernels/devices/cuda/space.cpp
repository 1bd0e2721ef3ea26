#include "kernels/devices/cuda/space.hpp"

#include "kernels/devices/cuda/queue.hpp"
#include "kernels/devices/portable/kokkos/targets.hpp"

#include <map>
#include <new>

namespace fastalign::cuda {
namespace {

std::map<cudaStream_t, Kokkos::Cuda>& spaces() {
  // The map is never freed, since Kokkos or the CUDA runtime may shut down first.
  static auto* const all = new std::map<cudaStream_t, Kokkos::Cuda>;
  return *all;
}

}  // namespace

int built_architecture() { return FASTALIGN_CUDA_ARCHITECTURE; }

Block allocate_in_space(const std::string& label, std::size_t bytes) {
  using Memory = Kokkos::CudaSpace;
  void* raw = nullptr;
  try {
    raw = Memory().allocate(label.c_str(), bytes);
  } catch (const std::exception&) {
    throw std::bad_alloc();
  }
  return {static_cast<std::byte*>(raw), [label, bytes](std::byte* block) {
            // A matrix may outlive Kokkos, which can then no longer free its memory.
            if (Kokkos::is_initialized()) Memory().deallocate(label.c_str(), block, bytes);
          }};
}

void make_space_on(cudaStream_t stream) { spaces().emplace(stream, Kokkos::Cuda(stream)); }

}  // namespace fastalign::cuda

Kokkos::Cuda fastalign::portable::gpu_space() {
  return cuda::spaces().at(cuda::current_queue().stream);
}
