#include "tuning/search/kernel_timer.hpp"

#include "kernels/data/ordering.hpp"
#include "kernels/operations/availability.hpp"
#include "kernels/operations/backend.hpp"
#include "kernels/solvers/positions/positions.hpp"
#include "pipeline/model/memory_estimate.hpp"
#include "support/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace fastalign {
namespace {

// The operands to time are made larger than the cache, whose size is capped at this value. Virtual
// machines have reported hundreds of megabytes, and operands that large would be slow to time.
constexpr std::int64_t kLargestCacheBytes = std::int64_t{64} << 20U;
constexpr double kShortestTimingSeconds = 1e-3;

Index largest_block_width() {
  return tuning_parameters()[find_name("block_width", tuning_parameters(), "tuning")].values.back();
}

/// Sets the width of the dense operand to time, so that each thread gets whole blocks of columns at
/// any b_c, and the operands are too large for the cache.
void choose_width(SampledKernel& kernel, const Configuration& configuration, int threads,
                  std::int64_t cache_bytes) {
  const Index step = threads * largest_block_width();
  const auto cache = static_cast<double>(cache_bytes > 0 ? std::min(cache_bytes, kLargestCacheBytes)
                                                         : kLargestCacheBytes);
  Index& width = kernel.workload.width;
  do {
    width = std::min(width + step, kernel.full_width);
  } while (width < kernel.full_width &&
           kernel.entry->work(kernel.workload, configuration).memory_bytes < cache);
}

/// Sets up Sinkhorn for timing on some of the plan's rows, with enough of them for the largest
/// number of GPU thread teams.
SampledKernel sample_sinkhorn(Index all_rows, const SparseMatrix& graph2,
                              const Configuration& configuration, int threads) {
  constexpr Index kRowsPerMultiprocessor = 64;
  constexpr Index kLeastRows = 512;
  // Sinkhorn's tuning parameters affect six passes over the matrix in each outer iteration: one
  // that computes exp(−C/ε), four more Sinkhorn iterations, and the update of the plan.
  constexpr double kPassesPerUpdate = 6;
  const int multiprocessors = backend_of(configuration.device).multiprocessors(threads);
  const Index rows =
      std::min(all_rows, std::max(kLeastRows, kRowsPerMultiprocessor * multiprocessors));
  return {&find_kernel("sinkhorn"),
          {from_entries(rows, rows, {}, Duplicates::sum), graph2, rows},
          all_rows,
          {"block_width", "strip_height", "preload", "solver_width", "loads_in_flight"},
          kPassesPerUpdate};
}

}  // namespace

std::vector<SampledKernel> sample_cost_update(const SparseMatrix& graph1,
                                              const SparseMatrix& graph2,
                                              const Configuration& configuration, int threads,
                                              std::int64_t last_cache_bytes) {
  const Workload workload{in_aligner_order(graph1), in_aligner_order(graph2), 0};
  std::vector<SampledKernel> kernels{
      {&find_kernel("left_products"),
       workload,
       graph2.rows,
       {"preload", "solver_width", "sinkhorn_teams", "team_rows"}},
      {&find_kernel("right_products"),
       workload,
       graph1.rows,
       {"block_width", "solver_width", "sinkhorn_teams", "team_rows"}}};
  if (has_panel_maps(configuration)) {
    // Kernels are weighted by their calls per update of the cost matrix. An alignment solves about
    // 1.4 n PageRank vectors and makes nine updates, so a solve of n vectors has the weight 1.4 /
    // 9.
    constexpr double kSolvesPerUpdate = 0.15;
    kernels.push_back({&find_kernel("position_sweeps"),
                       {workload.graph2, workload.graph2, 0},
                       graph2.rows,
                       {"block_width", "strip_height", "preload"},
                       kSolvesPerUpdate});
  }
  for (SampledKernel& kernel : kernels) {
    choose_width(kernel, configuration, threads, last_cache_bytes);
  }
  if (capabilities_of(configuration.device).team_kernels) {
    kernels.push_back(sample_sinkhorn(graph1.rows, workload.graph2, configuration, threads));
  }
  return kernels;
}

KernelTimer::KernelTimer(const std::vector<SampledKernel>& kernels,
                         const Configuration& configuration, double memory_bytes,
                         std::function<double()> clock)
    : kernels_(kernels),
      configuration_(configuration),
      memory_bytes_(memory_bytes),
      clock_(std::move(clock)) {}

Configuration KernelTimer::with(const Tuning& tuning) const {
  Configuration configuration = configuration_;
  configuration.tuning = tuning;
  return configuration;
}

double KernelTimer::bytes_of(const SampledKernel& kernel, const Tuning& tuning) const {
  return kernel.entry->work(kernel.workload, with(tuning)).memory_bytes;
}

bool KernelTimer::supports(const Tuning& tuning) {
  // If the device ignores a tuning parameter, only its default value is accepted, so that the
  // search does not time the same code twice.
  const Capabilities device = capabilities_of(configuration_.device);
  const bool is_distinct = (device.panel_maps || tuning.solver_width == Tuning().solver_width) &&
                           (device.preload || tuning.preload == 0);
  return is_distinct && why_unsupported(with(tuning)).empty() &&
         std::all_of(kernels_.begin(), kernels_.end(), [&](const SampledKernel& kernel) {
           return kernel.entry->why_unavailable(with(tuning)).empty();
         });
}

size_t KernelTimer::capacity() {
  Tuning largest;
  for (const TuningParameter& parameter : tuning_parameters()) {
    largest.*parameter.field = parameter.values.back();
  }
  double bytes = 0;
  for (const SampledKernel& kernel : kernels_) bytes += bytes_of(kernel, largest);
  return static_cast<size_t>(memory_bytes_ / std::max(bytes, 1.0));
}

void KernelTimer::begin_race(const Tuning& reference) {
  reference_ = reference;
  for (Slot& slot : slots_) {
    if (!(slot.tuning == reference)) slot.prepared.reset();
  }
}

KernelTimer::Slot& KernelTimer::slot_of(const SampledKernel& kernel, Tuning tuning) {
  const auto& ignored = kernel.ignored_parameters;
  for (const TuningParameter& parameter : tuning_parameters()) {
    if (std::find(ignored.begin(), ignored.end(), parameter.name) == ignored.end()) continue;
    tuning.*parameter.field = reference_.*parameter.field;
  }
  const auto found = std::find_if(slots_.begin(), slots_.end(), [&](const Slot& slot) {
    return slot.kernel == &kernel && slot.tuning == tuning;
  });
  if (found == slots_.end()) {
    slots_.push_front({&kernel, tuning, false, {}, nullptr, bytes_of(kernel, tuning), 0});
  } else {
    slots_.splice(slots_.begin(), slots_, found);
  }
  return slots_.front();
}

void KernelTimer::make_ready(Slot& slot) {
  if (slot.prepared || !slot.error.empty()) return;
  const SampledKernel& kernel = *slot.kernel;
  double held = slot.bytes;
  for (Slot& other : slots_) {
    if (!other.prepared) continue;
    held += other.bytes;
    if (held > memory_bytes_) other.prepared.reset();
  }
  require_memory_on(configuration_.device, slot.bytes, "tuning");

  slot.prepared = kernel.entry->prepare(kernel.workload, with(slot.tuning));
  // The kernel runs once untimed, through run() or check(), so that no timing includes the first
  // touch of its pages.
  if (slot.checked) return slot.prepared->run();
  slot.checked = true;
  slot.error = slot.prepared->check();
  if (!slot.error.empty()) slot.prepared.reset();
}

std::string KernelTimer::prepare(const Tuning& tuning) {
  for (const SampledKernel& kernel : kernels_) {
    Slot& slot = slot_of(kernel, tuning);
    make_ready(slot);
    if (!slot.error.empty()) return fmt::format("{}: {}", kernel.entry->name, slot.error);
  }
  return {};
}

double KernelTimer::time_once(KernelCase& prepared) {
  const double start = now();
  double seconds = 0;
  int runs = 0;
  while (seconds < kShortestTimingSeconds) {
    prepared.run();
    ++runs;
    seconds = now() - start;
  }
  return seconds / runs;
}

std::vector<double> KernelTimer::time_round(const std::vector<Tuning>& tunings) {
  std::vector<double> seconds(tunings.size());
  // Each kernel is timed with all the tunings before the next kernel starts. Timings that are
  // compared are then close in time, and no call finds its operands still cached by the last one.
  for (const SampledKernel& kernel : kernels_) {
    std::vector<Slot*> order;
    for (const Tuning& tuning : tunings) {
      Slot* slot = &slot_of(kernel, tuning);
      if (std::find(order.begin(), order.end(), slot) == order.end()) order.push_back(slot);
    }
    random_.shuffle(order);
    for (Slot* slot : order) {
      make_ready(*slot);
      slot->seconds = time_once(*slot->prepared);
    }
    const double scale = kernel.weight * kernel.full_width / kernel.workload.width;
    for (size_t i = 0; i < tunings.size(); ++i) {
      seconds[i] += scale * slot_of(kernel, tunings[i]).seconds;
    }
  }
  return seconds;
}

}  // namespace fastalign
