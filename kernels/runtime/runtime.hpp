#pragma once

#include "kernels/runtime/configuration.hpp"
#include "support/index.hpp"

#include <functional>
#include <string>

namespace fastalign {

inline constexpr int kMostThreads = 4096;

/// Runs body(worker) once for each worker in [0, thread_count()), each on its own thread, with
/// denormal numbers flushed to zero. The first exception is rethrown after all have finished.
void on_each_worker(const std::string& label, const std::function<void(int)>& body);

/// Calls `first` and `second`, concurrently if the runtime has several threads. Any thread may call
/// it. If both throw, the exception of `first` is rethrown. Neither may use the worker threads.
void do_both(const std::function<void()>& first, const std::function<void()>& second);

struct Range {
  Index begin = 0;
  Index end = 0;
};

/// Returns a worker's part of [0, count), which begins on a multiple of `grain`. Parts are fixed,
/// so that sums over them give the same bits on every run.
Range share_of(Index count, int worker, Index grain = 1);

/// Runs body(row, worker) for each row in [0, rows), each worker taking its share in order.
template <class Body>
void for_each_row(const std::string& label, Index rows, const Body& body) {
  on_each_worker(label, [&](int worker) {
    const Range share = share_of(rows, worker);
    for (Index row = share.begin; row < share.end; ++row) body(row, worker);
  });
}

/// The libraries and instruction set that the kernels use, which are recorded with each result.
struct KernelLibraries {
  std::string simd_target;  ///< the instruction set chosen at run time, such as AVX2
  std::string blas_kernel;  ///< the processor type whose kernels OpenBLAS chose
  std::string blas;
  std::string kokkos;
  std::string highway;
};

/// Describes the libraries without starting the runtime.
KernelLibraries kernel_libraries();

}  // namespace fastalign
