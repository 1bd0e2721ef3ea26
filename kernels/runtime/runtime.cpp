#include "kernels/runtime/runtime.hpp"

#include "kernels/runtime/binding.hpp"
#include "kernels/runtime/blas_memory.hpp"
#include "kernels/runtime/device.hpp"
#include "kernels/runtime/flush_denormals.hpp"
#include "kernels/runtime/kokkos_compat.hpp"
#include "kernels/runtime/parts.hpp"
#include "kernels/runtime/simd_target.hpp"
#include "kernels/runtime/thread_limits.hpp"
#include "support/errors.hpp"
#include "support/text/strings.hpp"

#include <cblas.h>
#include <fmt/format.h>
#include <omp.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <exception>
#include <utility>
#include <vector>

namespace fastalign {
namespace {

using HostSpace = Kokkos::DefaultHostExecutionSpace;

/// The process ID, on a thread that has launched work on the worker threads, and otherwise zero.
thread_local pid_t driving_process = 0;
thread_local bool is_at_work = false;

/// Throws an InputError if ulimit leaves too little address space for this many threads. Neither
/// OpenMP nor OpenBLAS could report that failure itself.
void require_room_for(int threads) {
  constexpr double kStackAndHeapBytes = 80e6;
  const double bytes =
      (threads - 1) * kStackAndHeapBytes +
      (std::max(0, threads - openblas_get_num_threads()) + 1) * library::kBlasBufferBytes;
  if (!library::can_map(bytes)) {
    throw InputError(fmt::format(
        "{} threads need {:.0f} MB of address space, which ulimit -v or -d does not leave", threads,
        bytes / 1e6));
  }
}

/// Starts OpenBLAS with one product that is large enough to need its buffer. So the buffer is
/// mapped now, while there is known to be room for it.
void start_blas(int threads) {
  constexpr int kSize = 128;
  openblas_set_num_threads(threads);
  const std::vector<float> zeros(std::size_t{kSize} * kSize);
  std::vector<float> out(zeros.size());
  cblas_sgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, kSize, kSize, kSize, 1, zeros.data(),
              kSize, zeros.data(), kSize, 0, out.data(), kSize);
}

void start_kokkos(int threads) {
  // Kokkos refuses to start if its own variable disagrees with the count that it is given.
  if (std::getenv("KOKKOS_NUM_THREADS") != nullptr)
    setenv("KOKKOS_NUM_THREADS", std::to_string(threads).c_str(), 1);
  constexpr bool kNeedsGpu = !std::is_same_v<Kokkos::DefaultExecutionSpace, HostSpace>;
  if (kNeedsGpu && !this_gpu()) {
    const Device wanted = parse_device(lower_case(Kokkos::DefaultExecutionSpace::name()));
    return kokkos_compat::initialize_host_alone(threads, why_absent(wanted));
  }
  kokkos_compat::initialize(threads);
  std::atexit([] {
    if (Kokkos::is_initialized()) Kokkos::finalize();
  });
}

/// Runs body(worker) for every worker. The static schedule gives each worker index to the same
/// thread every time.
void dispatch(const std::string& label, const std::function<void(int)>& body) {
  // A nested call runs serially, since Kokkos 4.4 and later deadlock on nested parallel regions.
  if (is_at_work) {
    for (int worker = 0, workers = thread_count(); worker < workers; ++worker) body(worker);
    return;
  }
  const Kokkos::RangePolicy<HostSpace, Kokkos::Schedule<Kokkos::Static>> policy(
      0, thread_count(), Kokkos::ChunkSize(1));
  if (driving_process == 0) {
    driving_process = getpid();
    omp_set_dynamic(0);  // OpenMP keeps this setting separately for each calling thread.
  }
  Kokkos::parallel_for(label, policy, [&](int worker) {
    is_at_work = true;
    take_place(worker);
    body(worker);
    is_at_work = false;
  });
  HostSpace().fence();
}

}  // namespace

void start_runtime(int threads) {
  if (threads < 0 || threads > kMostThreads) {
    throw InputError(fmt::format("threads is {}, but must be from 1 to {}", threads, kMostThreads));
  }
  if (!Kokkos::is_initialized()) {
    const int available = default_thread_count();
    const int count = threads > 0 ? threads : available;
    if (const auto [most, cause] = thread_limit(); count > most) {
      throw InputError(
          fmt::format("{} threads were asked for, but {} allows {}", count, cause, most));
    }
    require_room_for(count);
    // With dynamic teams, OpenMP could supply too few threads, and Kokkos would skip their work.
    omp_set_dynamic(0);
    omp_set_num_threads(count);  // Otherwise Kokkos first starts all threads, to count them.
    start_kokkos(count);
    start_blas(count);
    driving_process = getpid();
  } else if (threads > 0 && threads != HostSpace().concurrency()) {
    throw InputError(fmt::format("{} threads were asked for, but this process has started with {}",
                                 threads, HostSpace().concurrency()));
  }
}

int default_thread_count() {
  return threads_within_quota(std::min(openmp_thread_count(), thread_limit().threads));
}

int thread_count() {
  start_runtime();
  return HostSpace().concurrency();
}

void on_each_worker(const std::string& label, const std::function<void(int)>& body) {
  std::vector<std::exception_ptr> failures(thread_count());
  dispatch(label, [&](int worker) {
    const FlushDenormals flush;
    try {
      body(worker);
    } catch (...) {
      failures[worker] = std::current_exception();
    }
  });
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

bool workers_are_free() {
  // The process ID is compared because OpenMP's threads do not survive a fork.
  return driving_process == getpid() && !is_at_work && omp_in_parallel() == 0 &&
         Kokkos::is_initialized();
}

bool has_several_threads() { return Kokkos::is_initialized() && HostSpace().concurrency() > 1; }

FlushDenormalsOnWorkers::FlushDenormalsOnWorkers() : saved_(thread_count()) {
  dispatch("flush_denormals", [&](int worker) {
    saved_[worker] = FlushDenormals::read();
    FlushDenormals::write(saved_[worker] | FlushDenormals::kFlushBits);
  });
}

// NOLINTNEXTLINE(bugprone-exception-escape): the constructor has started the runtime
FlushDenormalsOnWorkers::~FlushDenormalsOnWorkers() {
  // BLAS may have used fewer threads, which makes GCC's OpenMP end the others. Their replacements
  // inherit the calling thread's CPUs until they are pinned, so the calling thread is unpinned
  // first.
  leave_place();
  dispatch("restore_denormals", [&](int worker) { FlushDenormals::write(saved_[worker]); });
}

Range share_of(Index count, int worker, Index grain) {
  const Offset grains = (Offset{count} + grain - 1) / grain;
  const auto bound = [&, workers = thread_count()](int part) {
    return static_cast<Index>(std::min<Offset>(count, grains * part / workers * grain));
  };
  return {bound(worker), bound(worker + 1)};
}

KernelLibraries kernel_libraries() {
  return {cpu::simd_target(), openblas_get_corename(), openblas_get_config(),
          fmt::format("{}.{}.{}", KOKKOS_VERSION / 10000, KOKKOS_VERSION / 100 % 100,
                      KOKKOS_VERSION % 100),
          cpu::highway_version()};
}

}  // namespace fastalign
