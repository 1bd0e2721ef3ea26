#include <fastalign/kernels/runtime/runtime.hpp>

#include <fastalign/kernels/base/errors.hpp>
#include <fastalign/kernels/cpu/simd_target.hpp>
#include <fastalign/kernels/library/blas_memory.hpp>
#include <fastalign/kernels/runtime/binding.hpp>
#include <fastalign/kernels/runtime/device.hpp>
#include <fastalign/kernels/runtime/flush_denormals.hpp>
#include <fastalign/kernels/runtime/kokkos_compat.hpp>

#include <cblas.h>
#include <fmt/format.h>
#include <omp.h>

#include <algorithm>
#include <cstdlib>
#include <exception>
#include <future>
#include <vector>

namespace fastalign {
namespace {

using HostSpace = Kokkos::DefaultHostExecutionSpace;

/// Neither OpenMP nor OpenBLAS can report that an rlimit leaves no room for its threads.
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

/// With one product, too large for a kernel that needs no buffer. So that is mapped now, while
/// there is known to be room for it.
void start_blas(int threads) {
  constexpr int kSize = 128;
  openblas_set_num_threads(threads);
  const std::vector<float> zeros(std::size_t{kSize} * kSize);
  std::vector<float> out(zeros.size());
  cblas_sgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, kSize, kSize, kSize, 1, zeros.data(),
              kSize, zeros.data(), kSize, 0, out.data(), kSize);
}

void start_kokkos(int threads) {
  constexpr bool kNeedsGpu = !std::is_same_v<Kokkos::DefaultExecutionSpace, HostSpace>;
  if (kNeedsGpu && !this_gpu()) return kokkos_compat::initialize_host_alone(threads);
  kokkos_compat::initialize(threads);
  std::atexit([] {
    if (Kokkos::is_initialized()) Kokkos::finalize();
  });
}

/// The static schedule gives each index to the same thread every time.
void dispatch(const std::string& label, const std::function<void(int)>& body) {
  const Kokkos::RangePolicy<HostSpace, Kokkos::Schedule<Kokkos::Static>> policy(
      0, thread_count(), Kokkos::ChunkSize(1));
  Kokkos::parallel_for(label, policy, [&](int worker) { body(worker); });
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
    require_room_for(count);
    omp_set_num_threads(count);  // or Kokkos first starts them all, to count them
    start_kokkos(count);
    start_blas(count);
  } else if (threads > 0 && threads != HostSpace().concurrency()) {
    throw InputError(fmt::format("{} threads were asked for, but this process has started with {}",
                                 threads, HostSpace().concurrency()));
  }
}

int default_thread_count() {
  undo_foreign_binding();
  static const int count = omp_get_max_threads();
  return count;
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

void do_both(const std::function<void()>& first, const std::function<void()>& second) {
  // Not on the workers, which serve only the thread that started them.
  const bool has_threads = Kokkos::is_initialized() && HostSpace().concurrency() > 1;
  const std::launch policy =
      has_threads ? std::launch::async | std::launch::deferred : std::launch::deferred;
  std::future<void> other = std::async(policy, second);
  first();
  other.get();
}

FlushDenormalsOnWorkers::FlushDenormalsOnWorkers() : saved_(thread_count()) {
  dispatch("flush_denormals", [&](int worker) {
    saved_[worker] = FlushDenormals::read();
    FlushDenormals::write(saved_[worker] | FlushDenormals::kFlushBits);
  });
}

FlushDenormalsOnWorkers::~FlushDenormalsOnWorkers() {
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
