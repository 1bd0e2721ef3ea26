#include "kernels/runtime/thread_limits.hpp"

#include "kernels/runtime/binding.hpp"

#include <omp.h>

namespace fastalign {

ThreadLimit thread_limit() {
  // Versions 3.4 to 4.6 keep their threads in an array of this size, and do not check it.
  constexpr int kMostOfKokkos = 512;
  undo_foreign_binding();
  if (omp_get_max_active_levels() == 0) return {1, "OMP_MAX_ACTIVE_LEVELS=0"};
  if (omp_get_thread_limit() < kMostOfKokkos) return {omp_get_thread_limit(), "OMP_THREAD_LIMIT"};
  return {kMostOfKokkos, "Kokkos"};
}

int openmp_thread_count() {
  undo_foreign_binding();
  static const int count = omp_get_max_threads();
  return count;
}

}  // namespace fastalign
