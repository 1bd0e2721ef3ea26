#include "experiments/gate/default_cases.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace fastalign::compare {

std::vector<std::string> default_selections(int threads) {
  // Each repetition takes about half a millisecond, so that the two builds can share a core. The
  // operands stay well within L2: near its size, page placement can make a process a quarter
  // slower.
  const auto kernel = [](const char* name, int size, int iterations,
                         const char* precision = "f32") {
    return fmt::format(
        "kernels --kernel {} --sizes {} --benchmark_min_time={}x --repetitions 48 --width full "
        "--products blocked --fusion on --precision {} --threads 1 --timeout 60",
        name, size, iterations, precision);
  };
  const std::string alignment = "scaling --sizes 200 --repetitions 3 --threads 1 --timeout 60";
  // A large case grows with the threads, so that its time stays near half a second. Each thread
  // has 32 MB of every dense matrix, or 60 MB of the sparse plan's arrays, which no cache holds.
  // The faster of two repetitions varies a sixth as much as one does.
  const double share = std::clamp(threads, 2, 32) / 2.0;
  const auto large = [&](double size, const char* flags) {
    return fmt::format("scaling --sizes {:.0f}000 --repetitions 2 --threads {}{}", size / 1000,
                       threads, flags);
  };
  return {large(4000 * std::sqrt(share), ""),
          large(40000 * share, " --candidates 32"),
          kernel("cost_update", 256, 1),
          kernel("sinkhorn", 256, 16),
          kernel("plan_update", 200, 12),
          kernel("spmm", 256, 3),
          kernel("positions", 96, 1),
          kernel("outer_iteration", 200, 1, "mixed"),
          kernel("sparse_gains", 64, 1),
          kernel("sparse_sinkhorn", 256, 4),
          alignment,
          alignment + " --precision mixed",
          alignment + " --candidates 16"};
}

}  // namespace fastalign::compare
