#include "kernels/runtime/thread_limits.hpp"

#include "kernels/runtime/binding.hpp"
#include "support/memory_limit.hpp"
#include "support/system.hpp"
#include "support/text/numbers.hpp"

#include <omp.h>

#include <algorithm>

namespace fastalign {
namespace {

/// Returns the count in KOKKOS_NUM_THREADS, or 0 if there is none or OMP_NUM_THREADS overrides it.
int kokkos_thread_count() {
  if (!environment_variable("OMP_NUM_THREADS").empty()) return 0;
  const std::int64_t count = parse_integer(environment_variable("KOKKOS_NUM_THREADS")).value_or(0);
  return static_cast<int>(std::clamp<std::int64_t>(count, 0, 1 << 20));
}

}  // namespace

bool thread_count_is_given() {
  return !environment_variable("OMP_NUM_THREADS").empty() || kokkos_thread_count() > 0;
}

int threads_within_quota(int threads) {
  static const int quota = cpu_quota();
  return thread_count_is_given() ? threads : std::min(threads, quota);
}

ThreadLimit thread_limit() {
  // Kokkos 3.4 to 4.6 keep their threads in an array of this size, and do not check its bounds.
  constexpr int kMostOfKokkos = 512;
  undo_foreign_binding();
  if (omp_get_max_active_levels() == 0) return {1, "OMP_MAX_ACTIVE_LEVELS=0"};
  if (omp_get_thread_limit() < kMostOfKokkos) return {omp_get_thread_limit(), "OMP_THREAD_LIMIT"};
  return {kMostOfKokkos, "Kokkos"};
}

int openmp_thread_count() {
  undo_foreign_binding();
  static const int count =
      kokkos_thread_count() > 0 ? kokkos_thread_count() : omp_get_max_threads();
  return count;
}

}  // namespace fastalign
