#pragma once

// These functions call the HIP or SYCL runtime directly, for what Kokkos does not offer.

#include <Kokkos_Core.hpp>

#include <functional>
#include <memory>
#include <stdexcept>

namespace fastalign::portable::vendor {

#if defined(KOKKOS_ENABLE_SYCL)

inline bool has_device() { return !sycl::device::get_devices().empty(); }

inline int multiprocessors() {
  const sycl::device device = Kokkos::DefaultExecutionSpace().sycl_queue().get_device();
  return static_cast<int>(device.get_info<sycl::info::device::max_compute_units>());
}

/// Waits for the queued kernels, and then calls `callback`. A SYCL host_task would not block, but
/// after one, Intel's runtime (2025.3) can report a later kernel as finished too early. Kokkos
/// would then overwrite that kernel's arguments with those of the next launch.
inline void when_done(const std::function<void()>& callback) {
  Kokkos::DefaultExecutionSpace().sycl_queue().wait_and_throw();
  callback();
}

/// Compiles all the kernels now. SYCL would otherwise compile each at its first launch, inside a
/// timed step.
inline void compile_kernels() {
  const sycl::queue queue = Kokkos::DefaultExecutionSpace().sycl_queue();
  sycl::get_kernel_bundle<sycl::bundle_state::executable>(queue.get_context(),
                                                          {queue.get_device()});
}

#elif defined(KOKKOS_ENABLE_HIP)

inline bool has_device() {
  int count = 0;
  return hipGetDeviceCount(&count) == hipSuccess && count > 0;
}

inline int multiprocessors() {
  return Kokkos::DefaultExecutionSpace().hip_device_prop().multiProcessorCount;
}

inline void when_done(const std::function<void()>& callback) {
  using Callback = std::function<void()>;
  auto copy = std::make_unique<Callback>(callback);
  const auto call = [](hipStream_t, hipError_t, void* given) {
    (*std::unique_ptr<Callback>(static_cast<Callback*>(given)))();
  };
  const hipError_t status =
      hipStreamAddCallback(Kokkos::DefaultExecutionSpace().hip_stream(), call, copy.get(), 0);
  if (status != hipSuccess) throw std::runtime_error(hipGetErrorString(status));
  static_cast<void>(copy.release());
}

inline void compile_kernels() {}

#else

inline bool has_device() { return true; }
inline int multiprocessors() { return Kokkos::DefaultHostExecutionSpace().concurrency(); }
inline void when_done(const std::function<void()>& callback) { callback(); }
inline void compile_kernels() {}

#endif

}  // namespace fastalign::portable::vendor
