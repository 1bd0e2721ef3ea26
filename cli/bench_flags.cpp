#include "cli/bench_flags.hpp"

#include "cli/own_graphs.hpp"
#include "cli/shared_flags.hpp"
#include "experiments/bench/cases/selection.hpp"
#include "support/arguments.hpp"
#include "support/errors.hpp"
#include "support/text/strings.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <limits>

namespace fastalign::cli {
namespace {

using namespace bench;

constexpr int kUsualProcesses = 5;

/// Declares a flag whose value `read` parses. CLI11's own parser would read "-1" as a large seed,
/// and "010" as eight.
template <class Read>
CLI::Option* add_value(CLI::App& app, const char* names, const char* type, const char* help,
                       Read read) {
  return app.add_option_function<std::string>(names, read, help)->type_name(type);
}

/// Splits a list at its commas. Empty items are kept, so that they are reported as errors.
std::vector<std::string> split_at_commas(const std::string& list) {
  std::vector<std::string> items(1);
  for (const char letter : list) {
    if (letter == ',') {
      items.emplace_back();
    } else {
      items.back() += letter;
    }
  }
  return items;
}

/// Declares a repeatable flag that takes a comma-separated list. It consumes only one argument, so
/// the names of suites can follow it.
template <class Add>
CLI::Option* add_list(CLI::App& app, const std::string& names, const std::string& help, Add add) {
  const auto read = [add](const CLI::results_t& lists) {
    for (const std::string& list : lists) {
      for (const std::string& item : split_at_commas(list)) add(item);
    }
    return true;
  };
  return app.add_option(names, read, help)->take_all()->type_name("A,B");
}

void declare_axes(CLI::App& app, BenchFlags& flags) {
  const auto axis = [&](const std::string& names, std::vector<std::string>& values,
                        const std::string& help) {
    add_list(app, names, help, [&values](const std::string& item) {
      values.push_back(item);
    })->group("Axes, which replace the suite's own");
  };
  AxisValues& axes = flags.options.selection.axes;
  axis("--method", axes.methods,
       "The aligners that the suites peers and scaling run: fastalign, parrot, final, bright, "
       "nettrans, joena, slotalign, "
       "authors");
  axis("--dataset", axes.datasets, "Datasets, by the names that 'fastalign datasets list' shows");
  axis("--sizes", axes.sizes, "The node counts of generated pairs of graphs");
  axis("--graph", axes.graphs,
       "er, power-law, er-hub, er-attributes, er-independent: the family of the generated graphs");
  axis("--degree", axes.degrees, "Their average degree (default: 10)");
  axis("--kernel", axes.kernels, "The kernels that the kernels suite runs (default: all)");
  axis("--width", axes.widths, "The columns of a product's dense operand, as a count or full");
  for (const Axis& row : kernel_axes())
    axis(spelled(row.name), axes.variants[row.name], row.meaning());
  axis("--matrix", flags.matrices, "Matrix Market files to use as the SpMM's sparse operand");
  axis("--reorder", axes.reorders,
       "on, off: whether a kernel's matrix is reordered for locality (default: on, but off for "
       "--matrix)");
  axis("--preset", axes.parameters["preset"], "default, parrot: a set of the model's parameters");
  for (const ModelParameter& parameter : model_parameters())
    axis(spelled(parameter.name), axes.parameters[parameter.name], parameter.help);
  axis("--ranks", axes.ranks,
       "How many of the ranks that mpirun or srun started to use (default: all)");
  axis("--threads", axes.threads, "Thread counts (default: the cores available)");
}

void declare_run(CLI::App& app, BenchFlags& flags) {
  BenchOptions& options = flags.options;
  Selection& selection = options.selection;
  std::vector<std::string> suites;
  for (const auto& [name, text] : built_in_studies()) suites.push_back(name);
  app.add_option("suites", flags.suites,
                 fmt::format("Study files, or any of {}", fmt::join(suites, ", ")))
      ->type_name("SUITE");
  app.add_flag("--list", flags.list,
               "Show each case with its memory and predicted time, and run none");
  add_value(app, "--budget", "SECONDS",
            "Run only the cases that fit in this time, beginning with those that test a claim of "
            "the paper",
            [&](const std::string& text) {
              options.budget_seconds = parse_amount("--budget", text);
              if (options.budget_seconds == 0) throw InputError("--budget must be above 0");
            });
  add_value(app, "-o,--out,--benchmark_out", "FILE",
            "The result file, or - for standard output (default: bench-SUITE.json); an existing "
            "file is kept as FILE.N.bak",
            [&](const std::string& path) {
              if (path.empty()) throw InputError("--out is empty");
              options.out = path;
            });
  CLI::Option* resume =
      app.add_flag("--resume", flags.resume, "Run only the cases that the result file lacks");
  app.add_flag("--overwrite", flags.overwrite, "Keep no copy of an existing file")
      ->excludes(resume);
  add_value(app, "--repetitions,--benchmark_repetitions", "R",
            "The repetitions of each case (default: the suite's own)",
            [&](const std::string& text) {
              selection.repetitions = parse_whole("--repetitions", text, 1, kMostRepetitions);
            });
  options.processes = kUsualProcesses;
  add_value(app, "--processes", "P",
            "Divide each case's repetitions among this many processes, which take turns with other "
            "cases (default: 5)",
            [&](const std::string& text) {
              options.processes =
                  static_cast<int>(parse_whole("--processes", text, 1, kMostRepetitions));
            })
      ->envname("FASTALIGN_PROCESSES");
  add_value(app, "--seed", "S", "The seed of generated graphs and random splits (default: 0)",
            [&](const std::string& text) {
              selection.seed =
                  parse_whole("--seed", text, 0, std::numeric_limits<std::int64_t>::max());
            });
  add_value(app, "--seeds", "N", "The number of seeds to run (default: 5 in accuracy, 1 in peers)",
            [&](const std::string& text) {
              selection.seeds = parse_whole("--seeds", text, 1, kMostSeeds);
            });
  add_value(
      app, "--timeout", "SECONDS",
      "Stop a case that takes longer (default: no limit, or an hour beside other aligners)",
      [&](const std::string& text) { options.timeout_seconds = parse_amount("--timeout", text); });
  add_value(
      app, "--memory-cap", "GB",
      "Skip a case that needs more memory (default: for another aligner, 90% of what is free)",
      [&](const std::string& text) {
        options.memory_cap_bytes = 1e9 * parse_amount("--memory-cap", text);
      });
  add_value(app, "--shard", "I/N", "Divide the cases into N parts, and run part I, counted from 1",
            [&](const std::string& text) { options.shard = parse_shard(text); });
  app.add_option("--counters", options.counters,
                 "Read the hardware counters of this likwid group; auto chooses the group for "
                 "memory traffic")
      ->type_name("GROUP");
  app.add_flag("--no-calibration", flags.no_calibration,
               "Do not measure the machine's bandwidth and FLOP rate, which the roofline needs");
  app.add_flag("-q,--quiet", options.quiet, "Print only warnings and failures");
  app.add_flag("--worker", flags.worker)->group("");
}

void declare_peers(CLI::App& app, PeerSupply& peers) {
  constexpr const char* kGroup = "Peers";
  const auto path = [&](const char* flag, const char* type, std::string& value, const char* help) {
    add_value(app, flag, type, help, [flag, &value](const std::string& text) {
      if (text.empty()) throw InputError(fmt::format("{} is empty", flag));
      value = text;
    })->group(kGroup);
  };
  path("--peer-path", "CHECKOUT", peers.checkout,
       "Your clone of PlanetAlign, which implements the paper's baselines");
  path("--peer-authors", "PROGRAM", peers.authors,
       "Your build of the paper's own program, which adds the method 'authors'");
  path("--peer-fugal", "CHECKOUT", peers.fugal_checkout,
       "Your clone of FUGAL, which adds the method 'fugal'");
  app.add_flag("--peer-scipy", peers.scipy,
               "Add SciPy's quadratic_assignment as the method 'scipy'")
      ->group(kGroup);
  path("--peer-python", "PYTHON", peers.python,
       "The Python that runs the other aligners (default: python3)");
  path("--peer-settings", "FILE", peers.settings_file,
       "A JSON file of settings that replace an aligner's defaults, by aligner and dataset");
  add_list(app, "--peer-adapter", "An aligner of your own: a .py file, or a program",
           [&](const std::string& pair) {
             const size_t sign = pair.find('=');
             if (sign == std::string::npos) {
               throw InputError(fmt::format("--peer-adapter: '{}' is not NAME=FILE", pair));
             }
             if (!peers.adapters.emplace(pair.substr(0, sign), pair.substr(sign + 1)).second) {
               throw InputError(
                   fmt::format("--peer-adapter: '{}' is given twice", pair.substr(0, sign)));
             }
           })
      ->type_name("NAME=FILE")
      ->group(kGroup);
}

void read_min_time(std::string text, Selection& selection) {
  constexpr const char* kFlag = "--benchmark_min_time";
  const char unit = text.empty() ? '\0' : text.back();
  if (unit == 'x' || unit == 's') text.pop_back();
  if (unit == 'x') {
    selection.iterations = parse_whole(kFlag, text, 1, std::numeric_limits<int>::max());
  } else {
    selection.min_seconds = parse_amount(kFlag, text);
  }
}

// Declares Google Benchmark's flags. The library is given one case at a time, so `bench` itself
// implements the flags that concern the whole run.
void declare_google_benchmark(CLI::App& app, BenchFlags& flags) {
  BenchOptions& options = flags.options;
  Selection& selection = options.selection;
  app.option_defaults()->group("Google Benchmark's flags");
  app.add_option("--benchmark_filter", selection.filter,
                 "Run only the cases that match, or with -REGEX those that do not")
      ->type_name("REGEX");
  app.add_flag("--benchmark_list_tests", flags.list_names,
               "List the names of the cases, and run none");
  add_value(
      app, "--benchmark_min_time", "TIME",
      "The least time of a kernel's repetition in seconds, or a count of iterations such as 20x",
      [&](const std::string& text) { read_min_time(text, selection); });
  add_value(app, "--benchmark_min_warmup_time", "SECONDS",
            "The time for which a kernel runs before it is measured", [&](const std::string& text) {
              selection.warm_up_seconds = parse_amount("--benchmark_min_warmup_time", text);
            });
  app.add_flag("--benchmark_enable_random_interleaving", options.shuffle,
               "Run the cases in a random order");
  app.add_option("--benchmark_time_unit", options.time_unit,
                 "s, ms, us, ns: the unit of real_time and cpu_time (default: us)")
      ->check(CLI::IsMember({"s", "ms", "us", "ns"}));
  add_value(app, "--benchmark_format", "TEXT", "console, json: the format of standard output",
            [&](const std::string& text) { options.print_json = text == "json"; })
      ->check(CLI::IsMember({"console", "json"}));
  add_list(app, "--benchmark_context", "Pairs of KEY=VALUE to record in the result file's context",
           [&](const std::string& pair) {
             const size_t sign = pair.find('=');
             if (sign == 0 || sign == std::string::npos) {
               throw InputError(fmt::format("--benchmark_context: '{}' is not KEY=VALUE", pair));
             }
             options.context[pair.substr(0, sign)] = pair.substr(sign + 1);
           });

  // The remaining Google Benchmark flags are hidden from the help, since each either asks for what
  // `bench` does anyway or is not supported.
  app.option_defaults()->group("");
  app.add_option("--benchmark_out_format")->check(CLI::IsMember({"json"}));
  app.add_flag("--benchmark_color,--benchmark_counters_tabular");
  app.add_flag("--benchmark_display_aggregates_only");
  app.add_flag("--benchmark_report_aggregates_only", flags.aggregates_only);
  add_value(app, "--benchmark_perf_counters", "", "", [](const std::string& /*events*/) {
    throw InputError("--benchmark_perf_counters would count one thread alone: use --counters");
  });
}

}  // namespace

void add_bench_flags(CLI::App& app, BenchFlags& flags) {
  declare_run(app, flags);
  declare_axes(app, flags);
  add_own_graphs_flags(app, flags.graphs);
  declare_peers(app, flags.options.selection.peers);
  declare_google_benchmark(app, flags);
}

}  // namespace fastalign::cli
