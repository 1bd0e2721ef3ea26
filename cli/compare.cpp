#include "cli/commands.hpp"
#include "cli/criteria_flags.hpp"
#include "cli/shared_flags.hpp"
#include "cli/verdict_output.hpp"

#include "experiments/compare/render.hpp"
#include "experiments/gate/process_sampler.hpp"
#include "support/errors.hpp"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>
#include <CLI/CLI.hpp>

#include <filesystem>
#include <iostream>
#include <memory>
#include <random>

namespace fastalign::cli {
namespace {

using namespace compare;

/// `compare` and `gate` share these flags.
struct ComparisonFlags {
  std::string baseline;
  std::string current;
  CriteriaFlags criteria;
  std::string markdown;
  std::string json;
};

void declare_flags(CLI::App& app, ComparisonFlags& flags, const std::string& what) {
  app.add_option("BASELINE", flags.baseline, "The " + what + " to compare with")->required();
  app.add_option("CURRENT", flags.current, "The " + what + " to check for regressions")->required();
  flags.criteria.declare_for_verdict(app);
  flags.criteria.declare_counters(app);
  app.add_option("--alpha", flags.criteria.alpha,
                 "The significance level: the chance of any false alarm, over all cases together")
      ->capture_default_str();
  app.add_option("--markdown", flags.markdown, "Write the table as Markdown; - is standard output")
      ->type_name("FILE");
  app.add_option("--json", flags.json, "Write the verdicts as JSON; - is standard output")
      ->type_name("FILE");
  app.footer(
      "The status is 1 for a regression, a case that failed or vanished, or an unfinished run.\n"
      "It is 2 if no case has a time on both sides, or if an output cannot be written.");
}

bool errors_join_output() {
  struct stat output {};
  struct stat errors {};
  return fstat(STDOUT_FILENO, &output) == 0 && fstat(STDERR_FILENO, &errors) == 0 &&
         output.st_dev == errors.st_dev && output.st_ino == errors.st_ino;
}

int report_verdicts(const Comparison& comparison, const ComparisonFlags& flags,
                    std::vector<OutputFile> files = {}) {
  files.push_back({flags.markdown, [&] { return as_markdown(comparison); }});
  files.push_back({flags.json, [&] { return as_json(comparison); }});
  // Warnings go to standard error. If standard output goes somewhere else, the summary printed
  // there repeats them, so that its reader sees them too.
  deliver(as_text(comparison, leave_standard_output(files) && !errors_join_output()),
          comparison.warnings, files);
  return exit_status_of(comparison.outcome());
}

struct GateFlags : ComparisonFlags {
  GateOptions options;
  std::vector<std::string> selections;
  std::string folder;
  std::optional<double> timeout;

  std::string record_of(Side side) const {
    if (folder.empty()) return "";
    return folder + (side == Side::baseline ? "/baseline.json" : "/current.json");
  }
};

int run_gate_command(GateFlags flags) {
  const Criteria criteria = flags.criteria.checked();
  if (!(flags.options.budget_seconds >= 0)) throw InputError("--budget must not be negative");
  if (!(flags.timeout.value_or(1) > 0)) throw InputError("--timeout must be above 0");
  const double deadline = flags.timeout.value_or(std::max(60.0, 5 * flags.options.budget_seconds));
  ProcessSampler sampler(flags.baseline, flags.current, flags.selections, criteria,
                         {deadline, flags.timeout.has_value()});
  if (std::error_code error; !flags.folder.empty()) {
    std::filesystem::create_directories(flags.folder, error);
    if (error) throw InputError(fmt::format("cannot create {}: {}", flags.folder, error.message()));
  }
  check_outputs({{flags.record_of(Side::baseline), kResultsKind},
                 {flags.record_of(Side::current), kResultsKind},
                 {flags.markdown},
                 {flags.json, "comparison"}},
                {flags.baseline, flags.current, flags.criteria.accepted.value_or(flags.baseline)});

  std::cerr << fmt::format("Measuring both programs for up to about {:g} s\n",
                           flags.options.budget_seconds);
  flags.options.seed = std::random_device()();
  const GateRun run = run_gate(sampler, criteria, flags.options);
  std::cerr << fmt::format("Measured for {:.1f} s\n", sampler.elapsed_seconds());
  return report_verdicts(run.comparison, flags,
                         {{flags.record_of(Side::baseline),
                           [&] { return sampler.record(Side::baseline, run.baseline); }},
                          {flags.record_of(Side::current),
                           [&] { return sampler.record(Side::current, run.current); }}});
}

}  // namespace

Action declare_compare(CLI::App& app) {
  auto flags = std::make_shared<ComparisonFlags>();
  auto force = std::make_shared<bool>(false);
  declare_flags(app, *flags, "results");
  app.add_flag("--force", *force, "Compare results from different machines");
  return [flags, force] {
    const Criteria criteria = flags->criteria.checked();
    require_distinct_outputs(
        {{flags->markdown}, {flags->json, "comparison"}},
        {flags->baseline, flags->current, flags->criteria.accepted.value_or(flags->baseline)});
    Results baseline = read_results(flags->baseline, criteria.counter_names());
    const Results current = read_results(flags->current, criteria.counter_names());
    return report_verdicts(compare_results(std::move(baseline), current, criteria, *force), *flags);
  };
}

Action declare_gate(CLI::App& app) {
  auto flags = std::make_shared<GateFlags>();
  declare_flags(app, *flags, "build of fastalign or of a Google Benchmark program");
  app.add_option(
         "--budget", flags->options.budget_seconds,
         "The time to spend measuring; if a case looks slower, confirming that may take 50% more")
      ->type_name("SECONDS")
      ->capture_default_str();
  app.add_option("--cases", flags->selections,
                 "Arguments of bench or of the Google Benchmark program, in quotes, that choose "
                 "cases in place of the default ones; may be repeated")
      ->allow_extra_args(false);
  app.add_option("--timeout", flags->timeout,
                 "Stop a process that takes longer; by default, 20 times as long as its first run")
      ->type_name("SECONDS");
  app.add_option("--out", flags->folder, "Keep the samples, as baseline.json and current.json")
      ->type_name("FOLDER");
  return [flags] { return run_gate_command(*flags); };
}

}  // namespace fastalign::cli
