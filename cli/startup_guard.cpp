// Under a tight `ulimit -v` or `-d`, OpenBLAS would spin for ever as it loads, before main(). This
// file checks the limits first, and exits with a message.

#include "kernels/runtime/blas_memory.hpp"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace {

bool is_limited(int resource) {
  rlimit bounds{};
  return getrlimit(resource, &bounds) == 0 && bounds.rlim_cur != RLIM_INFINITY;
}

/// Reads OMP_NUM_THREADS from `environment`, since getenv() finds nothing before libc has started.
int threads_at_load(char** environment) {
  constexpr char kName[] = "OMP_NUM_THREADS=";
  cpu_set_t cpus;
  const int cores = sched_getaffinity(0, sizeof cpus, &cpus) == 0 ? CPU_COUNT(&cpus) : 1;
  for (; *environment != nullptr; ++environment) {
    if (std::strncmp(*environment, kName, sizeof kName - 1) != 0) continue;
    const int asked = std::atoi(*environment + sizeof kName - 1);
    if (asked > 0) return std::min(asked, cores);
  }
  return cores;
}

void refuse_without_room_for_blas(int /*argc*/, char** /*argv*/, char** environment) {
  if (!is_limited(RLIMIT_AS) && !is_limited(RLIMIT_DATA)) return;
  const int threads = threads_at_load(environment);
  // The extra 4 MB are for the libraries that load before OpenBLAS.
  const double bytes = threads * fastalign::library::kBlasBufferBytes + 4e6;
  if (fastalign::library::can_map(bytes)) return;
  dprintf(STDERR_FILENO,
          "fastalign: BLAS needs %ld MB of address space to start with %d threads, which ulimit -v "
          "or -d does not leave. Raise the limit, or lower OMP_NUM_THREADS\n",
          static_cast<long>(bytes / 1e6), threads);
  _exit(2);
}

// An entry in .preinit_array runs before the constructor of any library. It is left out when hipcc
// compiles this source for the GPU.
#ifndef __HIP_DEVICE_COMPILE__
[[gnu::used, gnu::section(".preinit_array")]] const auto kGuard = &refuse_without_room_for_blas;
#endif

}  // namespace
