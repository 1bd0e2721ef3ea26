#pragma once

#include <string>

namespace fastalign {

/// The most threads that OpenMP and Kokkos will give one parallel loop.
struct ThreadLimit {
  int threads = 0;
  std::string cause;
};

ThreadLimit thread_limit();

/// Returns OpenMP's default thread count from before the runtime started, ignoring thread_limit().
int openmp_thread_count();

/// Returns true if OMP_NUM_THREADS or KOKKOS_NUM_THREADS sets the thread count.
bool thread_count_is_given();

/// Limits a default thread count to the container's CPU quota, unless an environment variable set
/// the count.
int threads_within_quota(int threads);

}  // namespace fastalign
