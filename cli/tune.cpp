#include "cli/commands.hpp"
#include "cli/own_graphs.hpp"
#include "cli/shared_flags.hpp"
#include "cli/tune_job.hpp"

#include "experiments/bench/running/likwid.hpp"
#include "experiments/data/catalogue.hpp"
#include "kernels/operations/availability.hpp"
#include "kernels/runtime/binding.hpp"
#include "kernels/runtime/runtime.hpp"
#include "support/errors.hpp"
#include "support/files/atomic_file.hpp"
#include "support/json_text.hpp"
#include "support/system.hpp"
#include "tuning/stored/tuning_file.hpp"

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
  std::vector<std::string> precisions;
  std::vector<std::string> threads;
  std::string counters;
  bool worker = false;
  std::optional<double> budget;
  bool exhaustive = false;
  bool no_store = false;
  std::optional<std::string> json;
};

std::vector<TuneTarget> problems_of(const TuneFlags& flags) {
  const auto seed = static_cast<std::uint64_t>(parse_count("--seed", flags.seed, 0, INT64_MAX));
  std::vector<TuneTarget> problems;
  const auto add = [&](const std::string& name, const bench::ProblemSource& source) {
    problems.push_back({name, {}});
    problems.back().setting.problem = source;
  };
  for (const std::string& name : flags.datasets) {
    const std::string why = why_missing(find_dataset(name));
    if (!why.empty()) throw InputError(why);
    add(name, {name, "", 0, 0, seed});
  }
  if (const auto own = read_own_graphs(flags.graphs, seed, {{flags.json.value_or(""), "tune"}})) {
    add(own->name, {"", "", 0, 0, 0, bench::keep_for_workers(own->name, own->problem, false)});
  }
  std::vector<std::string> sizes = flags.sizes;
  if (sizes.empty() && problems.empty()) sizes = {"1000", "4000", "16000"};
  for (const std::string& size : sizes) {
    const auto nodes = static_cast<Index>(parse_count("--sizes", size, 2, INT32_MAX));
    add(fmt::format("er-{}", nodes), {"", "er", nodes, flags.degree, seed});
  }
  return problems;
}

/// Returns what `tune` is to search for: one entry for each problem in each requested precision.
std::vector<TuneTarget> targets_of(const TuneFlags& flags) {
  std::vector<Variant> variants(std::max<size_t>(flags.precisions.size(), 1), flags.variant);
  for (size_t i = 0; i < flags.precisions.size(); ++i) {
    kernel_axis("precision").set(variants[i], flags.precisions[i]);
  }
  for (const Variant& variant : variants) {
    if (const std::string why = why_unsupported(variant); !why.empty()) throw InputError(why);
  }
  const std::vector<TuneTarget> problems = problems_of(flags);
  std::vector<TuneTarget> targets;
  for (const Variant& variant : variants) {
    for (const TuneTarget& problem : problems)
      targets.emplace_back(problem).setting.variant = variant;
  }
  return targets;
}

/// Rejects bad flags before any time goes into a search.
void check_flags(const TuneFlags& flags, const std::string& tuning_path) {
  const auto require_positive = [](const char* flag, double value) {
    if (std::isfinite(value) && value > 0) return;
    throw InputError(fmt::format("{} is {}, but must be a positive number", flag, value));
  };
  require_positive("--degree", flags.degree);
  require_positive("--budget", flags.budget.value_or(1));
  if (flags.json) check_report_path(*flags.json, "tune");
  if (!flags.no_store) check_storable(tuning_path);
}

/// Returns the likwid performance group to measure, or an empty string if this machine cannot.
std::string usable_group(const std::string& wanted) {
  if (wanted.empty()) return {};
  std::string group = bench::choose_group(wanted, bench::performance_groups());
  const std::string why = bench::why_no_counters(group);
  if (why.empty()) return group;
  print_warnings({"going on without hardware counters: " + why});
  return {};
}

int tune(const TuneFlags& flags) {
  if (flags.worker) return serve_tune_job();
  const double start = steady_seconds();
  std::vector<int> thread_counts;
  for (const std::string& text : flags.threads) {
    thread_counts.push_back(static_cast<int>(parse_count("--threads", text, 1, kMostThreads)));
  }
  if (thread_counts.empty()) thread_counts = {0};
  const bool uses_children = thread_counts.size() > 1;
  if (uses_children) release_initial_binding();
  TuneJob job{targets_of(flags), 0, {}, flags.exhaustive, !flags.no_store, {}};
  check_flags(flags, tuning_file_path());
  job.counters = usable_group(flags.counters);

  std::ostream& out = flags.json && is_standard_output(*flags.json) ? std::cerr : std::cout;
  TuneOutcome outcome;
  const auto write_json = [&] {
    if (!flags.json || outcome.document.is_null()) return;
    if (flags.budget) outcome.document["budget_seconds"] = *flags.budget;
    write_file(*flags.json, json_text(outcome.document));
  };
  try {
    for (size_t done = 0; done < thread_counts.size(); ++done) {
      job.threads = thread_counts[done];
      if (flags.budget) {
        job.budget_seconds = (start + *flags.budget - steady_seconds()) /
                             static_cast<double>(thread_counts.size() - done);
      }
      (uses_children ? run_tune_job_in_child : run_tune_job)(job, out, outcome);
    }
  } catch (const std::exception&) {
    // Tuning can fail part-way, as when a problem is too large for memory. The results of the
    // problems that finished earlier are still written.
    write_json();
    throw;
  }
  write_json();
  return outcome.failed ? 1 : 0;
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
  add_axis_flag(app, kernel_axis("device"), flags->variant);
  app.add_option("--precision", flags->precisions,
                 "Tune for each of these: f32 (default), f64, mixed")
      ->delimiter(',')
      ->type_name("A,B");
  app.add_option("--threads", flags->threads,
                 "Tune for each of these counts (default: one for each physical core available)")
      ->delimiter(',')
      ->type_name("N,M");
  app.add_option("--counters", flags->counters,
                 "Measure the traffic at each b_c with this likwid group; auto chooses the group "
                 "for memory traffic")
      ->type_name("GROUP");
  app.add_flag("--worker", flags->worker)->group("");
  app.add_option("--budget", flags->budget, "Time limit of the whole command (default: none)")
      ->type_name("SECONDS");
  app.add_flag("--exhaustive", flags->exhaustive,
               "Time every combination of the parameters in full, to check the search");
  app.add_flag("--no-store", flags->no_store, "Do not store the result in the tuning file");
  app.add_option("--json", flags->json, "Write every timing as JSON; - is standard output")
      ->type_name("FILE");
  return [flags] { return tune(*flags); };
}

}  // namespace fastalign::cli
