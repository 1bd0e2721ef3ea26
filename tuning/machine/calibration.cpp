#include "tuning/machine/calibration.hpp"

#include "kernels/operations/backend.hpp"
#include "kernels/operations/gemm.hpp"
#include "kernels/operations/passes.hpp"
#include "kernels/runtime/runtime.hpp"
#include "pipeline/model/memory_estimate.hpp"
#include "support/statistics.hpp"
#include "support/system.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <memory>
#include <stdexcept>
#include <vector>

namespace fastalign {
namespace {

constexpr double kBytesPerElement = 3 * sizeof(float);
constexpr Index kPageElements = 1024;

/// Times at least three calls, and goes on until they add up to `least_seconds`.
template <class Work>
std::vector<double> time_calls(double least_seconds, Work work) {
  std::vector<double> times;
  for (double total = 0; times.size() < 3 || total < least_seconds; total += times.back()) {
    const double start = steady_seconds();
    work();
    times.push_back(steady_seconds() - start);
  }
  return times;
}

/// Allocates and fills an array. Each worker is the first to touch its own share, which puts that
/// in its own NUMA domain.
auto filled(Index count, float value) {
  // Huge pages are used because the kernels use them too, and small ones would take seconds to
  // touch.
  constexpr size_t kPage = 2 << 20;
  const size_t bytes = (count * sizeof(float) / kPage + 1) * kPage;
  std::unique_ptr<float, decltype(&std::free)> array(
      static_cast<float*>(std::aligned_alloc(kPage, bytes)), &std::free);
  if (!array) throw std::bad_alloc();
  madvise(array.get(), bytes, MADV_HUGEPAGE);
  on_each_worker("calibration_fill", [&](int worker) {
    const Range share = share_of(count, worker, kPageElements);
    std::fill(array.get() + share.begin, array.get() + share.end, value);
  });
  return array;
}

// hipcc compiles every source for the GPU as well, where x86 target clones are not available.
#if defined(__x86_64__) && !defined(__HIP_DEVICE_COMPILE__)
__attribute__((target_clones("avx512f", "avx", "default")))
#endif
void triad(float* a, const float* b, const float* c, Index count) {
#pragma omp simd
  for (Index i = 0; i < count; ++i) a[i] = 3 * b[i] + c[i];
}

double triad_bandwidth(double bytes, double least_seconds) {
  const auto count = static_cast<Index>(bytes / kBytesPerElement);
  const auto a = filled(count, 0.0F);
  const auto b = filled(count, 1.0F);
  const auto c = filled(count, 2.0F);
  const std::vector<double> times = time_calls(least_seconds, [&] {
    on_each_worker("calibration_triad", [&](int worker) {
      const auto [begin, end] = share_of(count, worker, kPageElements);
      triad(a.get() + begin, b.get() + begin, c.get() + begin, end - begin);
    });
  });
  for (Index i = 0; i < count; i += kPageElements) {
    if (a.get()[i] != 5) throw std::runtime_error("the triad's result is wrong");
  }
  // The median time gives the sustained bandwidth, which agrees with likwid-bench. The best time
  // would overstate it.
  return kBytesPerElement * count / median(times);
}

/// Measures the triad bandwidth of a cache. Each thread sweeps arrays of its own many times between
/// two barriers.
double cached_triad_bandwidth(double bytes_per_thread) {
  constexpr double kBytesPerCall = 3e7;
  constexpr Index kLine = 16;
  const Index count =
      std::max<Index>(1, static_cast<Index>(bytes_per_thread / kBytesPerElement) / kLine) * kLine;
  // Arrays that lie a multiple of 4 KiB apart would make loads wait for unrelated stores.
  const Index stride = (count / kPageElements + 1) * kPageElements + 5 * kLine;
  const Index room = (3 * stride / kPageElements + 1) * kPageElements;
  const auto arrays = filled(room * thread_count(), 1.0F);
  const int sweeps = 1 + static_cast<int>(kBytesPerCall / (kBytesPerElement * count));
  const std::vector<double> times = time_calls(0.04, [&] {
    on_each_worker("calibration_triad", [&](int worker) {
      float* a = arrays.get() + std::ptrdiff_t{worker} * room;
      for (int sweep = 0; sweep < sweeps; ++sweep) triad(a, a + stride, a + stride + stride, count);
    });
  });
  if (*arrays != 4) throw std::runtime_error("the triad's result is wrong");
  return kBytesPerElement * count * sweeps * thread_count() / median(times);
}

std::vector<MemoryLevel> measured_caches() {
  std::vector<MemoryLevel> levels = memory_levels(this_machine(), thread_count());
  levels.pop_back();
  double above = 0;
  for (MemoryLevel& level : levels) {
    // A virtual machine may get much less of a shared cache than it reports. So the arrays fill at
    // most half of this cache, and are at most six times the size of the next smaller cache.
    const double half = level.bytes_per_thread / 2;
    const double bytes = above > 0 ? std::min(half, 6 * above) : half;
    if (bytes > 1.5 * above) level.bytes_per_second = cached_triad_bandwidth(bytes);
    above = level.bytes_per_thread;
  }
  return levels;
}

DenseMatrix filled_on(Device device, Index rows, Index cols, Element element, double value) {
  DenseMatrix matrix("calibration", rows, cols, element, 1, device);
  matrix.fill(value);
  synchronize(device);
  return matrix;
}

/// Throws unless every entry in a sample of the rows equals `value`.
void require_entries(const DenseMatrix& matrix, double value, const std::string& what) {
  std::vector<double> row(matrix.cols());
  for (Index i = matrix.rows() - 1; i >= 0; i -= 1 + matrix.rows() / 64) {
    matrix.read_row(i, row.data());
    if (std::count(row.begin(), row.end(), value) != matrix.cols()) {
      throw std::runtime_error(what + " is wrong");
    }
  }
}

/// Measures the bandwidth of a triad that runs as a kernel of the device.
double device_triad_bandwidth(Device device, double bytes) {
  constexpr Index kCols = 4000;
  const auto rows = static_cast<Index>(bytes / kBytesPerElement / kCols);
  const DenseMatrix a = filled_on(device, rows, kCols, Element::f32, 0);
  const DenseMatrix b = filled_on(device, rows, kCols, Element::f32, 1);
  const DenseMatrix c = filled_on(device, rows, kCols, Element::f32, 2);
  const std::vector<double> times = time_calls(0.5, [&] {
    add(3, b, 1, c, a);
    synchronize(device);
  });
  require_entries(a, 5, "the triad's result");
  return kBytesPerElement * rows * kCols / median(times);
}

double gemm_rate(Device device, Element real) {
  // On the host, n grows with the cube root of the thread count, so that the n × n GEMM gives each
  // thread about the same work on any machine.
  const Index n = backend_of(device).has_own_memory()
                      ? 6144
                      : 192 * static_cast<Index>(std::lround(5 * std::cbrt(thread_count())));
  const DenseMatrix a = filled_on(device, n, n, real, 1);
  const DenseMatrix b = filled_on(device, n, n, real, 2);
  const DenseMatrix c = filled_on(device, n, n, real, 0);
  const std::vector<double> times = time_calls(0.25, [&] {
    library::gemm(a, b, library::Second::as_is, c);
    synchronize(device);
  });
  require_entries(c, 2 * n, "the result of BLAS");
  return 2.0 * n * n * n / *std::min_element(times.begin(), times.end());
}

}  // namespace

std::vector<MemoryLevel> memory_levels(const Machine& machine, int threads) {
  std::vector<MemoryLevel> levels;
  const auto add = [&](const char* name, std::int64_t bytes, int caches) {
    const double sharers = std::max(std::ceil(1.0 * threads / std::max(caches, 1)), 1.0);
    if (bytes > 0) levels.push_back({name, static_cast<double>(bytes) / sharers});
  };
  add("L1", machine.l1_bytes, machine.cores);
  add("L2", machine.l2_bytes, machine.cores);
  add("L3", machine.l3_bytes, machine.l3_caches);
  levels.push_back({"memory"});
  return levels;
}

std::vector<MemoryLevel> measure_memory_levels() {
  std::vector<MemoryLevel> levels = measured_caches();
  const double bytes = std::min(triad_bytes_for(this_machine()) / 4, available_memory().bytes / 4);
  levels.push_back({"memory", 0, triad_bandwidth(bytes, 0.1)});
  return levels;
}

const MemoryLevel& level_holding(const std::vector<MemoryLevel>& levels, double bytes_per_thread) {
  return *std::find_if(levels.begin(), levels.end() - 1, [&](const MemoryLevel& level) {
    return bytes_per_thread <= level.bytes_per_thread;
  });
}

double triad_bytes_for(const Machine& machine) {
  constexpr double kLeastBytes = 2e9;
  constexpr double kMostBytes = 24e9;  // This cap keeps the element count within 32 bits.
  // No real core has more cache than this, whatever a virtual machine reports.
  constexpr double kMostCachePerCore = 96 << 20;
  const double caches = static_cast<double>(machine.l3_bytes) * std::max(machine.l3_caches, 1) +
                        static_cast<double>(machine.l2_bytes) * machine.cores;
  // By STREAM's rule, each of the three arrays is four times the size of the caches.
  return std::clamp(12 * std::min(caches, kMostCachePerCore * machine.cores), kLeastBytes,
                    kMostBytes);
}

Calibration calibrate(Device device) {
  const double wanted =
      triad_bytes_for(backend_of(device).has_own_memory() ? Machine{} : this_machine());
  const double bytes = std::min(wanted, std::floor(0.75 * available_memory_on(device).bytes));
  Calibration calibration{capabilities_of(device).team_kernels
                              ? device_triad_bandwidth(device, bytes)
                              : triad_bandwidth(bytes, 0.5),
                          bytes,
                          gemm_rate(device, Element::f32),
                          gemm_rate(device, Element::f64),
                          {}};
  if (backend_of(device).has_own_memory()) return calibration;
  for (const MemoryLevel& level : measured_caches()) {
    if (level.bytes_per_second > 0) calibration.caches.push_back(level);
  }
  return calibration;
}

}  // namespace fastalign
