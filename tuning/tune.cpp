#include "tuning/tune.hpp"

#include "kernels/operations/availability.hpp"
#include "kernels/operations/backend.hpp"
#include "kernels/runtime/runtime.hpp"
#include "pipeline/model/memory_estimate.hpp"
#include "pipeline/model/storage.hpp"
#include "support/errors.hpp"
#include "support/other_load.hpp"
#include "tuning/search/guess.hpp"
#include "tuning/search/kernel_timer.hpp"
#include "tuning/stored/tuning_file.hpp"

#include <fmt/chrono.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <ctime>

namespace fastalign {
namespace {

constexpr double kShareOfMemory = 0.5;

std::vector<MemoryLevel> levels_of(const std::optional<Gpu>& gpu, double deadline) {
  if (gpu) return {{"L2", static_cast<double>(gpu->l2_bytes)}, {"memory"}};
  constexpr double kLeastSecondsLeft = 3;
  if (deadline - steady_seconds() < kLeastSecondsLeft)
    return memory_levels(this_machine(), thread_count());
  static const std::vector<MemoryLevel> measured = measure_memory_levels();
  return measured;
}

/// Times whole alignments with the tuned parameters and with those guessed from the cache sizes,
/// and falls back to the guessed ones if the tuned ones are slower.
void try_on_whole_alignment(const Problem& problem, const Configuration& guess, double deadline,
                            TunedProblem& tuned) {
  // A whole alignment takes about as long as this many updates of the cost matrix, since the
  // updates in its ten outer iterations take a little under half of its time.
  constexpr double kUpdatesPerAlignment = 22;
  constexpr double kSecondsWithoutBudget = 120;
  Search& search = tuned.search;
  const auto timed = std::find_if(
      search.trials.begin(), search.trials.end(),
      [&](const Trial& trial) { return trial.tuning == search.guess && trial.log_seconds; });
  if (!search.chosen || search.chosen == search.guess) {
    tuned.whole.why_not_timed = "there is no choice other than the guess";
  } else if (timed == search.trials.end() || !timed->log_seconds) {
    tuned.whole.why_not_timed = "the guess has no time";
  } else {
    tuned.whole = time_whole_alignment(
        problem, guess, *search.chosen, kUpdatesPerAlignment * std::exp(timed->log_seconds->value),
        std::isfinite(deadline) ? deadline - steady_seconds() : kSecondsWithoutBudget);
  }
  if (!tuned.whole.is_slower()) return;
  search.verdict = fmt::format("the guess stays, as the whole alignment is slower with {}",
                               describe(search.chosen.value_or(search.guess)));
  search.chosen = search.guess;
}

}  // namespace

TunedProblem tune_problem(const std::string& name, const Problem& problem,
                          Configuration configuration, const SearchOptions& options) {
  const SparseMatrix& graph1 = problem.graph1.adjacency;
  const SparseMatrix& graph2 = problem.graph2.adjacency;
  if (graph1.rows == 0 || graph2.rows == 0) throw InputError(name + " has a graph without nodes");
  const Machine& machine = this_machine();
  configuration.compression = with_storage_for(problem, {}, configuration).compression;
  configuration.tuning =
      guess_tuning(machine, graph1.rows, graph2.rows, configuration, thread_count());
  if (const std::string why = why_unsupported(configuration); !why.empty()) throw InputError(why);

  const std::optional<Gpu> gpu = backend_of(configuration.device).gpu();
  const std::int64_t cache_bytes =
      gpu ? gpu->l2_bytes : std::max(machine.l2_bytes, machine.l3_bytes);
  const std::vector<SampledKernel> kernels =
      sample_cost_update(graph1, graph2, configuration, thread_count(), cache_bytes);
  TunedProblem tuned;
  tuned.name = name;
  tuned.shape = shape_of(size_of_graphs(problem));
  for (const SampledKernel& kernel : kernels) {
    const std::string why = kernel.entry->why_unavailable(configuration);
    if (!why.empty()) throw InputError(why);
    tuned.samples.push_back({kernel.entry->name, kernel.workload.width, kernel.full_width});
  }
  tuned.precision = configuration.precision;
  tuned.levels = levels_of(gpu, options.deadline);
  const OtherLoad other_load;
  {
    KernelTimer timer(kernels, configuration,
                      kShareOfMemory * available_memory_on(configuration.device).bytes);
    tuned.search = search_tuning(timer, configuration.tuning, options);
  }
  const double load_in_search = other_load.so_far().value_or(0);
  try_on_whole_alignment(problem, configuration, options.deadline, tuned);
  tuned.other_load = std::max(load_in_search, other_load.so_far().value_or(0));
  tuned.busy = is_busy(tuned.other_load, static_cast<double>(sysconf(_SC_NPROCESSORS_ONLN)));
  return tuned;
}

std::optional<TuningEntry> stored_entry(const TuningKey& key, const Problem& problem) {
  const ProblemShape shape = shape_of(size_of_graphs(problem));
  for (const TuningEntry& entry : read_tuning_file(tuning_file_path()).entries) {
    if (entry.key == key && same_class(entry.problem, shape)) return entry;
  }
  return std::nullopt;
}

TuningEntry entry_for(const TuningKey& key, const TunedProblem& tuned) {
  const Search& search = tuned.search;
  const Tuning chosen = search.chosen.value();
  const bool won = search.log_speedup && !(chosen == search.guess) && search.fastest == chosen;
  return {key,
          tuned.shape,
          chosen,
          won ? std::exp(search.log_speedup->value) : 1,
          search.complete,
          fmt::format("{:%Y-%m-%dT%H:%M:%SZ}", fmt::gmtime(std::time(nullptr))),
          tuned.busy};
}

}  // namespace fastalign
