#include "experiments/gate/default_cases.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace fastalign::compare {

std::vector<std::string> default_selections(int threads) {
  // Each repetition of a kernel takes about half a millisecond, so that the two builds being
  // compared can take turns on one core. The operands stay well within the L2 cache, since near its
  // size an unlucky page placement can make a process 25% slower.
  const auto kernel = [](const char* name, int size, int iterations,
                         const char* precision = "f32") {
    return fmt::format(
        "kernels --kernel {} --sizes {} --benchmark_min_time={}x --repetitions 48 --width full "
        "--products blocked --fusion on --precision {} --threads 1 --timeout 60",
        name, size, iterations, precision);
  };
  const std::string alignment = "scaling --sizes 200 --repetitions 3 --threads 1 --timeout 60";
  // The large alignments grow with the thread count, so that each takes about half a second. Every
  // thread gets 32 MB of each dense matrix, or 60 MB of the sparse approximation's arrays, which no
  // cache holds. They run twice, since the faster of two times varies a sixth as much as one time.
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
