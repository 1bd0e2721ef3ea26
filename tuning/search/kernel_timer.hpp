#pragma once

#include "kernels/registry/registry.hpp"
#include "support/random.hpp"
#include "support/system.hpp"
#include "tuning/search/timer.hpp"

#include <cstdint>
#include <list>
#include <memory>
#include <string>
#include <vector>

namespace fastalign {

/// A kernel that is timed on only some of the dense columns or rows that it has in an alignment.
struct SampledKernel {
  const KernelEntry* entry = nullptr;
  Workload workload;  ///< the operands, at the sampled width
  Index full_width = 0;
  /// The tuning parameters that do not affect the kernel's speed.
  std::vector<std::string_view> ignored_parameters;
  double weight = 1;  ///< the kernel's full-size calls per update of the cost matrix
};

/// Returns the kernels that the autotuner times: the two SpMMs of the cost update's triple
/// products, and either the PageRank solver or a GPU's Sinkhorn. It renumbers the graphs as the
/// aligner does, so their nodes may come in any order.
std::vector<SampledKernel> sample_cost_update(const SparseMatrix& graph1,
                                              const SparseMatrix& graph2,
                                              const Configuration& configuration, int threads,
                                              std::int64_t last_cache_bytes);

/// Estimates the time with given tuning parameters. It runs each kernel on only some columns or
/// rows of its dense operand, scales the times up to the full size, and adds them.
class KernelTimer final : public Timer {
 public:
  /// `kernels` must outlive the timer. Operands are kept between timings while they fit in
  /// `memory_bytes`.
  KernelTimer(const std::vector<SampledKernel>& kernels, const Configuration& configuration,
              double memory_bytes, std::function<double()> clock = steady_seconds);

  double now() override { return clock_(); }
  bool supports(const Tuning& tuning) override;
  size_t capacity() override;
  void begin_race(const Tuning& reference) override;
  std::string prepare(const Tuning& tuning) override;
  std::vector<double> time_round(const std::vector<Tuning>& tunings) override;

 private:
  struct Slot {
    const SampledKernel* kernel = nullptr;
    Tuning tuning;
    bool checked = false;
    std::string error;
    std::unique_ptr<KernelCase> prepared;
    double bytes = 0;
    double seconds = 0;  ///< the kernel's latest time with this tuning
  };

  Configuration with(const Tuning& tuning) const;
  double bytes_of(const SampledKernel& kernel, const Tuning& tuning) const;
  Slot& slot_of(const SampledKernel& kernel, Tuning tuning);
  void make_ready(Slot& slot);
  double time_once(KernelCase& prepared);

  const std::vector<SampledKernel>& kernels_;
  Configuration configuration_;
  double memory_bytes_;
  std::function<double()> clock_;
  Tuning reference_;
  std::list<Slot> slots_;  ///< each kernel with each tuning tried, most recently used first
  Random random_{0};
};

}  // namespace fastalign
