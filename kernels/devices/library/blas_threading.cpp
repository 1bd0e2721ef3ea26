#include "kernels/devices/library/blas_threading.hpp"

#include <cblas.h>
#include <fmt/format.h>

#include <charconv>
#include <string_view>

namespace fastalign {

BlasThreading blas_threading() {
  const int model = openblas_get_parallel();
  if (model == OPENBLAS_SEQUENTIAL) return {"serial", 1};
  BlasThreading threading{model == OPENBLAS_OPENMP ? "openmp" : "pthreads", 0};
  constexpr std::string_view kCap = "MAX_THREADS=";
  const std::string_view build = openblas_get_config();
  if (const size_t place = build.find(kCap); place != std::string_view::npos) {
    std::from_chars(build.data() + place + kCap.size(), build.data() + build.size(),
                    threading.most_threads);
  }
  return threading;
}

std::string why_blas_is_slow(const BlasThreading& blas, int threads) {
  constexpr const char* kEffect = "Dense products are slow, and a speed-up over them is overstated";
  if (threads > 1 && blas.model != "openmp") {
    return fmt::format(
        "OpenBLAS is a {} build, which {}. {}: use its OpenMP build (Debian: libopenblas0-openmp)",
        blas.model,
        blas.model == "serial" ? "runs on one thread" : "competes with our threads for the cores",
        kEffect);
  }
  if (blas.most_threads == 0 || threads <= blas.most_threads) return {};
  return fmt::format("OpenBLAS was built for at most {} threads, and this run has {}. {}",
                     blas.most_threads, threads, kEffect);
}

}  // namespace fastalign
