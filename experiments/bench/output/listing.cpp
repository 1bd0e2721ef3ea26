#include "experiments/bench/cases/selection.hpp"

#include "experiments/data/catalogue.hpp"
#include "kernels/operations/availability.hpp"
#include "pipeline/model/memory_estimate.hpp"
#include "support/errors.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace fastalign::bench {
namespace {

/// Loads each problem once: the cases of one problem follow each other.
class MemoryEstimates {
 public:
  explicit MemoryEstimates(const Kernels& kernels) : kernels_(kernels) {}

  double bytes_of(const Case& benchmark) {
    const Configuration configuration = configuration_of(benchmark);
    if (benchmark.is_alignment()) {
      return estimate_memory(expected_size(benchmark.problem), configuration, benchmark.threads,
                             benchmark.ranks);
    }
    const ProblemSource& source = benchmark.problem;
    const std::string key = fmt::format("{} {} {}", label_of(source), source.degree, source.seed);
    if (key != loaded_) {
      const Problem problem = load_problem(source);
      workload_ = {problem.graph1.adjacency, problem.graph2.adjacency, 0};
      loaded_ = key;
    }
    workload_.width = benchmark.width;
    return kernel_among(kernels_, benchmark.kernel).work(workload_, configuration).memory_bytes;
  }

 private:
  const Kernels& kernels_;
  std::string loaded_;
  Workload workload_;
};

}  // namespace

std::string list_cases(const std::vector<Case>& cases, const Kernels& kernels) {
  size_t width = 0;
  for (const Case& benchmark : cases) width = std::max(width, name_of(benchmark).size());
  MemoryEstimates estimates(kernels);
  std::string text;
  for (const Case& benchmark : cases) {
    std::string reason = why_skipped(benchmark, kernels);
    std::string memory = "-";
    try {
      const Configuration configuration = configuration_of(benchmark);
      if (!benchmark.is_peer() && why_unsupported(configuration).empty()) {
        const double bytes = estimates.bytes_of(benchmark);
        memory = format_bytes(bytes);
        require_memory(bytes, "the kernel", memory_to_plan_for(configuration.device));
      }
    } catch (const InputError& error) {
      if (reason.empty()) reason = error.what();
    }
    text += fmt::format("{:<{}}  {:>7}", name_of(benchmark), width, memory);
    if (const std::string& dataset = benchmark.problem.dataset; !dataset.empty()) {
      const std::string& stand_in = find_dataset(dataset).stand_in;
      if (!stand_in.empty()) text += "  " + stand_in;
    }
    text += reason.empty() ? "\n" : fmt::format("  skipped: {}\n", reason);
  }
  return text;
}

}  // namespace fastalign::bench
