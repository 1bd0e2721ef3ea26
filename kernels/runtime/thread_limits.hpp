#pragma once

#include <string>

namespace fastalign {

/// The most threads that OpenMP and Kokkos will give one parallel loop.
struct ThreadLimit {
  int threads = 0;
  std::string cause;
};

ThreadLimit thread_limit();

/// OpenMP's default count as it was before the runtime started, whatever that limit.
int openmp_thread_count();

/// Whether OMP_NUM_THREADS or KOKKOS_NUM_THREADS sets that count.
bool thread_count_is_given();

/// Lowers a default count to the container's CPU quota, unless the count was given.
int threads_within_quota(int threads);

}  // namespace fastalign
