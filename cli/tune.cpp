#include "cli/commands.hpp"
#include "cli/own_graphs.hpp"
#include "cli/shared_flags.hpp"

#include "experiments/data/catalogue.hpp"
#include "experiments/data/generators.hpp"
#include "kernels/operations/availability.hpp"
#include "kernels/runtime/runtime.hpp"
#include "support/errors.hpp"
#include "support/files/atomic_file.hpp"
#include "support/system.hpp"
#include "tuning/machine/topology.hpp"
#include "tuning/stored/tuning_file.hpp"
#include "tuning/tune.hpp"

#include <fmt/format.h>
#include <CLI/CLI.hpp>

#include <cmath>
#include <cstdint>
#include <iostream>
#include <memory>
#include <optional>

namespace fastalign::cli {
namespace {

struct TuneFlags {
  std::vector<std::string> datasets;
  std::vector<std::string> sizes;
  AlignRequest graphs;
  double degree = 10;
  std::string seed = "0";
  Variant variant;
  int threads = 0;
  std::optional<double> budget;
  bool exhaustive = false;
  bool no_store = false;
  std::optional<std::string> json;
};

struct ProblemSource {
  std::string name;
  std::function<Problem()> load;
};

std::vector<ProblemSource> problem_sources(const TuneFlags& flags) {
  const auto seed = static_cast<std::uint64_t>(parse_count("--seed", flags.seed, 0, INT64_MAX));
  std::vector<ProblemSource> sources;
  for (const std::string& name : flags.datasets) {
    const std::string why = why_missing(find_dataset(name));
    if (!why.empty()) throw InputError(why);
    sources.push_back({name, [=] { return load_dataset(name, seed); }});
  }
  if (std::optional<OwnGraphs> own =
          read_own_graphs(flags.graphs, seed, {flags.json.value_or("")})) {
    sources.push_back({own->name, [problem = std::move(own->problem)] { return problem; }});
  }
  std::vector<std::string> sizes = flags.sizes;
  if (sizes.empty() && sources.empty()) sizes = {"1000", "4000", "16000"};
  for (const std::string& size : sizes) {
    const auto nodes = static_cast<Index>(parse_count("--sizes", size, 2, INT32_MAX));
    const auto generate = [nodes, seed, degree = flags.degree] {
      return noisy_pair(erdos_renyi(nodes, degree, seed), seed);
    };
    sources.push_back({fmt::format("er-{}", nodes), generate});
  }
  return sources;
}

/// Whatever can be refused is, before any time goes into a search.
void check_flags(const TuneFlags& flags, const std::string& tuning_path) {
  const auto require_positive = [](const char* flag, double value) {
    if (std::isfinite(value) && value > 0) return;
    throw InputError(fmt::format("{} is {}, but must be a positive number", flag, value));
  };
  require_positive("--degree", flags.degree);
  require_positive("--budget", flags.budget.value_or(1));
  if (flags.json) check_report_path(*flags.json);
  if (!flags.no_store) check_storable(tuning_path);
}

/// Returns false on a failure, which must not cost the rest of the results.
bool store(const std::string& path, const TuningKey& key, TunedProblem& tuned, std::ostream& out) {
  try {
    tuned.stored = store_entry(path, entry_for(key, tuned));
  } catch (const std::runtime_error& error) {
    std::cerr << "fastalign: " << tuned.name << " was not stored: " << error.what() << '\n';
    return false;
  }
  out << (tuned.stored ? "  Stored in "
                       : "  Not stored: a search that ran to its end is already in ")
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

int tune(const TuneFlags& flags) {
  const double start = steady_seconds();
  const Configuration& configuration = flags.variant;
  if (const std::string why = why_unsupported(configuration); !why.empty()) throw InputError(why);
  const std::vector<ProblemSource> sources = problem_sources(flags);
  const std::string path = tuning_file_path();
  check_flags(flags, path);
  start_on_cores(flags.threads);

  std::ostream& out = flags.json && is_standard_output(*flags.json) ? std::cerr : std::cout;
  TuningRun run{tuning_key(this_machine(), configuration, thread_count()),
                flags.exhaustive,
                flags.budget,
                {}};
  out << run.key.machine.cpu << ", " << run.key.machine.simd_target << ": "
      << describe_setting(run.key) << '\n';
  bool failed = false;
  for (const ProblemSource& source : sources) {
    out << std::endl;
    std::cerr << "Tuning for " << source.name << "...\n";
    SearchOptions options;
    options.exhaustive = flags.exhaustive;
    if (flags.budget) {
      const double now = steady_seconds();
      const auto problems_left = static_cast<double>(sources.size() - run.problems.size());
      options.deadline = now + (start + *flags.budget - now) / problems_left;
    }
    std::optional<TuningEntry> earlier;
    try {
      const Problem problem = source.load();
      earlier = stored_entry(run.key, problem);
      if (earlier) options.stored = earlier->tuning;
      run.problems.push_back(tune_problem(source.name, problem, configuration, options));
    } catch (const std::exception&) {
      // Such as a size too large for memory. The searches before it still count.
      if (flags.json && !run.problems.empty()) write_file(*flags.json, tune_json(run));
      throw;
    }
    TunedProblem& tuned = run.problems.back();
    out << trial_table(tuned);
    if (report_wrong_results(tuned)) failed = true;
    if (flags.no_store || !tuned.search.chosen) continue;
    // An entry that was cut short is written again, once a whole search has borne it out.
    if (earlier && tuned.search.chosen == earlier->tuning &&
        (earlier->complete || !tuned.search.complete)) {
      out << "  Not stored: it is already in " << path << '\n';
    } else if (!store(path, run.key, tuned, out)) {
      failed = true;
    }
  }
  if (flags.json) write_file(*flags.json, tune_json(run));
  return failed ? 1 : 0;
}

}  // namespace

Action declare_tune(CLI::App& app) {
  const auto flags = std::make_shared<TuneFlags>();
  app.add_option("--dataset", flags->datasets, "Tune for these datasets")
      ->delimiter(',')
      ->type_name("A,B");
  app.add_option("--sizes", flags->sizes,
                 "Tune for generated graphs of these node counts (default: 1000,4000,16000)")
      ->delimiter(',')
      ->type_name("N,M");
  app.add_option("--degree", flags->degree, "Average degree of generated graphs")
      ->capture_default_str();
  app.add_option("--seed", flags->seed, "Seed of generated graphs")
      ->type_name("S")
      ->capture_default_str();
  add_own_graphs_flags(app, flags->graphs);
  for (const char* name : {"precision", "device"})
    add_axis_flag(app, kernel_axis(name), flags->variant);
  add_threads_flag(app, flags->threads);
  app.add_option("--budget", flags->budget, "Time limit of the whole command (default: none)")
      ->type_name("SECONDS");
  app.add_flag("--exhaustive", flags->exhaustive, "Time every combination in full, as a yardstick");
  app.add_flag("--no-store", flags->no_store, "Leave the tuning file alone");
  app.add_option("--json", flags->json, "Write every trial here; - is standard output")
      ->type_name("FILE");
  return [flags] { return tune(*flags); };
}

}  // namespace fastalign::cli
