#include "cli/tune_job.hpp"

#include "cli/shared_flags.hpp"
#include "experiments/bench/running/likwid.hpp"
#include "experiments/bench/running/worker.hpp"
#include "kernels/runtime/runtime.hpp"
#include "support/system.hpp"
#include "tuning/machine/topology.hpp"
#include "tuning/stored/entry_json.hpp"
#include "tuning/stored/tuning_file.hpp"
#include "tuning/tune.hpp"

#include <fmt/format.h>

#include <iostream>

namespace fastalign::cli {
namespace {

using Json = nlohmann::ordered_json;

/// Stores the chosen tuning. On a failure it returns false instead of throwing, so that the other
/// results are not lost.
bool store(const std::string& path, const TuningKey& key, TunedProblem& tuned, std::ostream& out) {
  try {
    tuned.stored = store_entry(path, entry_for(key, tuned));
  } catch (const std::runtime_error& error) {
    std::cerr << "fastalign: " << tuned.name << " was not stored: " << error.what() << '\n';
    return false;
  }
  out << (tuned.stored
              ? "  Stored in "
              : "  Not stored: the result of a longer search, or of one on a quiet machine, is in ")
      << path << '\n';
  return true;
}

bool report_wrong_results(const TunedProblem& tuned) {
  bool any = false;
  for (const Trial& trial : tuned.search.trials) {
    if (trial.standing != Standing::wrong) continue;
    std::cerr << "fastalign: a wrong result with " << describe(trial.tuning) << " on " << tuned.name
              << ": " << trial.error << '\n';
    any = true;
  }
  return any;
}

/// Measures the memory traffic of the sparse-times-dense products at each b_c with hardware
/// counters, at the operand width that the search timed.
Json count_traffic(bench::Case benchmark, const Problem& problem, const TunedProblem& tuned,
                   const std::string& group, std::ostream& out) {
  constexpr int kCalls = 5;
  benchmark.kernel = tuned.samples.front().kernel;
  benchmark.width = tuned.samples.front().width;
  benchmark.threads = thread_count();
  benchmark.timing.iterations = kCalls;
  const Workload workload{problem.graph1.adjacency, problem.graph2.adjacency, benchmark.width};
  Json widths = Json::array();
  for (const int width : kernel_axis("block_width").values) {
    benchmark.variant.block_width = width;
    const double declared =
        find_kernel(benchmark.kernel).work(workload, configuration_of(benchmark)).bytes;
    const nlohmann::json regions = bench::count_events(benchmark, group, 0);
    widths.push_back({{"block_width", width}, {"bytes", declared}, {"likwid", Json(regions)}});
    out << fmt::format("  With b_c {:>3}, the sample of {} declares {:.4g} MB", width,
                       benchmark.kernel, declared / 1e6);
    for (const auto& [level, bytes] : bench::bytes_per_call(regions.front())) {
      out << fmt::format("; {} {:.4g} MB", level, bytes / 1e6);
    }
    out << '\n';
  }
  return widths;
}

/// Stores the chosen tuning unless the tuning file has it already. Returns false if the file could
/// not be written.
bool store_if_new(const TuningKey& key, const std::optional<TuningEntry>& earlier,
                  TunedProblem& tuned, std::ostream& out) {
  const std::string path = tuning_file_path();
  // If the tuning file already holds these parameters, it is rewritten only if this search was more
  // reliable than the stored one, by running to completion or on a quiet machine.
  if (earlier && tuned.search.chosen == earlier->tuning &&
      earlier->rank() >= entry_for(key, tuned).rank()) {
    out << "  Not stored: it is already in " << path << '\n';
    return true;
  }
  return store(path, key, tuned, out);
}

}  // namespace

void run_tune_job(const TuneJob& job, std::ostream& out, TuneOutcome& outcome) {
  const double start = steady_seconds();
  start_on_cores(job.threads);
  std::string heading;
  auto targets_left = static_cast<double>(job.targets.size());
  for (const auto& [name, setting] : job.targets) {
    const TuningKey key = tuning_key(this_machine(), setting.variant, thread_count());
    if (describe_setting(key) != heading) {
      heading = describe_setting(key);
      out << fmt::format("{}, {}: {}\n", key.machine.cpu, key.machine.simd_target, heading);
    }
    out << std::endl;
    std::cerr << "Tuning for " << name << "...\n";
    SearchOptions options;
    options.exhaustive = job.exhaustive;
    if (job.budget_seconds) {
      const double now = steady_seconds();
      options.deadline = now + (start + *job.budget_seconds - now) / targets_left;
    }
    targets_left -= 1;
    const Problem problem = bench::load_problem(setting.problem);
    const std::optional<TuningEntry> earlier = stored_entry(key, problem);
    if (earlier) options.stored = earlier->tuning;
    TunedProblem tuned = tune_problem(name, problem, setting.variant, options);
    out << trial_table(tuned);
    if (tuned.busy) {
      print_warnings({fmt::format(
          "other work kept {:.1f} CPUs busy during the search for {}, so its result is marked as "
          "such, and replaces none from a quiet machine",
          tuned.other_load, name)});
    }
    if (report_wrong_results(tuned)) outcome.failed = true;
    if (job.stores && tuned.search.chosen && !store_if_new(key, earlier, tuned, out)) {
      outcome.failed = true;
    }
    if (outcome.document.is_null())
      outcome.document = tune_json(key, job.exhaustive, job.budget_seconds);
    Json& search = outcome.document["searches"].emplace_back(search_json(key, tuned));
    if (job.counters.empty()) continue;
    try {
      search["counters"] = count_traffic(setting, problem, tuned, job.counters, out);
    } catch (const std::runtime_error& error) {
      print_warnings({fmt::format("{} has no hardware counters: {}", name, error.what())});
    }
  }
}

}  // namespace fastalign::cli
