#include "cli/commands.hpp"
#include "cli/criteria_flags.hpp"
#include "cli/shared_flags.hpp"
#include "cli/verdict_output.hpp"

#include "experiments/compare/render.hpp"
#include "experiments/history/add.hpp"
#include "experiments/history/check.hpp"
#include "experiments/history/machines.hpp"
#include "experiments/history/past_commits.hpp"
#include "experiments/history/trends_output.hpp"
#include "kernels/runtime/binding.hpp"
#include "support/errors.hpp"
#include "support/text/json_file.hpp"

#include <fmt/format.h>
#include <CLI/CLI.hpp>
#include <nlohmann/json.hpp>

#include <iostream>
#include <memory>

namespace fastalign::cli {
namespace {

using namespace compare;

struct HistoryFlags {
  std::string store = "results/history.json";
  std::vector<std::string> files;
  RunLabels labels;
  std::string json;
  std::string markdown;
  std::string out = "-";
  std::string last = "5";
  CriteriaFlags criteria;
  std::string range;
  std::optional<std::string> steps;
  std::vector<std::string> selections;
  MeasurePlan plan;

  RunLabels checked_labels() const {
    if (store.empty() || store == "-") throw InputError("--store must name a file");
    RunLabels checked = labels;
    checked.counters = criteria.checked().counters;
    return checked;
  }
};

void add(const HistoryFlags& flags) {
  const RunLabels labels = flags.checked_labels();
  std::vector<Results> results;
  std::vector<History> stores;
  std::vector<std::string> warnings;
  for (const std::string& file : flags.files) {
    const std::string text = read_json_text(file);
    if (std::optional<History> store = parse_if_history(text, file)) {
      stores.push_back(std::move(*store));
      continue;
    }
    results.push_back(
        parse_results(parse_json_text(text, file), file, flags.criteria.checked().counter_names()));
    if (results.back().debug) {
      warnings.push_back(file + " is from a debug build, and is kept apart from release builds");
    }
  }
  deliver(add_to_history(flags.store, results, labels, stores), warnings, {});
}

int measure_range(const HistoryFlags& flags) {
  RunLabels labels = flags.checked_labels();
  MeasurePlan plan = flags.plan;
  plan.counters = flags.criteria.checked().counter_names();
  for (const std::string& text : flags.selections) plan.selections.push_back(split_arguments(text));
  if (!(plan.timeout_seconds > 0)) throw InputError("--timeout must be above 0");
  const std::vector<GitCommit> commits = commits_in(
      flags.range, flags.steps ? parse_count("--steps", *flags.steps, 1, INT32_MAX) : INT32_MAX);
  // This adds an empty list of results, so that an unreadable or unwritable history file is
  // reported before any commit is built.
  add_to_history(flags.store, {}, labels);
  release_initial_binding();
  const ScratchCheckout checkout;
  size_t failures = 0;
  for (size_t i = 0; i < commits.size(); ++i) {
    labels.commit = commits[i].hash;
    std::cerr << on_one_line(fmt::format("Building and measuring {} of {}: {:.12} ({})", i + 1,
                                         commits.size(), labels.commit, commits[i].subject)) +
                     '\n';
    try {
      deliver(add_to_history(flags.store, checkout.measure(labels.commit, plan), labels), {}, {});
    } catch (const std::exception& error) {
      ++failures;
      std::cerr << fmt::format("fastalign: {:.12} was not measured: {}\n", labels.commit,
                               error.what());
    }
  }
  return failures > 0 ? 1 : 0;
}

/// Reads the part of the history file that the flags select, and passes it to `use`, which is the
/// subcommand show, check or export.
template <class Use>
int with_timeline(const HistoryFlags& flags, std::string_view json_kind, const Use& use) {
  require_distinct_outputs(
      {{flags.json, json_kind}, {flags.markdown}, {flags.out == "-" ? "" : flags.out}},
      {flags.store, flags.criteria.accepted.value_or(flags.store)});
  const Criteria criteria = flags.criteria.checked();
  History history = read_history(flags.store);
  keep_machines(history.runs, flags.labels.machine);
  update_from_git(history);
  return use(flags, timeline_of(history, flags.labels.configuration, flags.labels.commit),
             criteria);
}

int show(const HistoryFlags& flags, const Timeline& timeline, const Criteria& criteria) {
  const Trends trends = trends_of(timeline, criteria);
  deliver(as_text(trends), {}, {{flags.json, [&] { return as_json(trends, criteria); }}});
  return 0;
}

int check(const HistoryFlags& flags, const Timeline& timeline, const Criteria& criteria) {
  const auto recent = static_cast<size_t>(parse_count("--last", flags.last, 1, INT32_MAX));
  const Trends trends = trends_of(timeline, criteria);
  const HistoryCheck verdict = check_newest(trends, criteria, recent);
  deliver(as_text(verdict), verdict.warnings,
          {{flags.markdown, [&] { return as_markdown(verdict); }},
           {flags.json, [&] { return as_json(verdict); }}});
  return exit_status_of(verdict.outcome);
}

int export_commit(const HistoryFlags& flags, const Timeline& timeline,
                  const Criteria& /*criteria*/) {
  deliver("", {}, {{flags.out, [&] { return as_action_benchmark(timeline); }}});
  return 0;
}

void declare_labels(CLI::App& app, HistoryFlags& flags) {
  app.add_option("--machine", flags.labels.machine,
                 "A name for the machine (default: one made from its processor, cores and caches)");
  app.add_option("--configuration", flags.labels.configuration,
                 "A name for the build, whose results are kept apart from those of others "
                 "(default: its compiler family and build type)");
  flags.criteria.declare_counters(app);
}

void declare_range(CLI::App& app, HistoryFlags& flags) {
  app.add_option("RANGE", flags.range,
                 "A range of commits, such as v1.0..main or HEAD~20.., or one commit")
      ->required();
  app.add_option("--steps", flags.steps, "Take at most this many commits, evenly spaced")
      ->type_name("N");
  app.add_option("--build", flags.plan.build_command, "The shell command that builds a commit")
      ->type_name("COMMAND")
      ->capture_default_str();
  app.add_option("--program", flags.plan.program,
                 "The fastalign or Google Benchmark program that it builds")
      ->type_name("PATH")
      ->capture_default_str();
  app.add_option("--cases", flags.selections,
                 "Arguments of bench (quick) or of the Google Benchmark program, in quotes; may be "
                 "repeated")
      ->allow_extra_args(false);
  app.add_option("--timeout", flags.plan.timeout_seconds,
                 "Stop a run of the program that takes longer")
      ->type_name("SECONDS")
      ->capture_default_str();
}

}  // namespace

Action declare_history(CLI::App& app) {
  auto flags = std::make_shared<HistoryFlags>();
  app.require_subcommand(1);
  CLI::App* adding =
      app.add_subcommand("add", "Record result files under their commit and machine");
  CLI::App* running = app.add_subcommand("run", "Build, measure and record a range of commits");
  CLI::App* showing = app.add_subcommand(
      "show", "List each case's latest figures, and the commits at which they changed");
  CLI::App* checking = app.add_subcommand("check", "Fail if the newest commit is worse or broken");
  CLI::App* exporting = app.add_subcommand(
      "export", "Write one commit's results in the format of github-action-benchmark");
  for (CLI::App* command : {adding, running, showing, checking, exporting}) {
    command->add_option("--store", flags->store, "The history file")
        ->type_name("FILE")
        ->capture_default_str();
  }
  for (CLI::App* command : {showing, checking, exporting}) {
    command->add_option("--machine", flags->labels.machine,
                        "Take only the machine of this name, or those whose id contains it");
    command->add_option("--configuration", flags->labels.configuration,
                        "Take only the builds whose name contains this, such as clang");
    command->add_option("--commit", flags->labels.commit,
                        "Take this commit as the newest: a reference, or the start of an id");
  }
  adding
      ->add_option("RESULTS", flags->files,
                   "Result files of bench or of Google Benchmark, or other history files")
      ->required();
  adding->add_option(
      "--commit", flags->labels.commit,
      "Record them under this git reference or id, in place of the commit that they name");
  adding->add_option("--date", flags->labels.date,
                     "The commit's date in ISO 8601, which orders the history (default: git's "
                     "order, or else the time of measuring)");
  declare_labels(*adding, *flags);
  declare_range(*running, *flags);
  declare_labels(*running, *flags);
  for (CLI::App* command : {showing, checking}) {
    command
        ->add_option("--json", flags->json, "Also write the findings as JSON; - is standard output")
        ->type_name("FILE");
  }
  flags->criteria.declare(*showing);
  flags->criteria.declare_for_verdict(*checking);
  checking
      ->add_option("--markdown", flags->markdown,
                   "Also write the findings as Markdown; - is standard output")
      ->type_name("FILE");
  checking
      ->add_option("--last", flags->last,
                   "A regression fails the check while it is among this many newest commits")
      ->type_name("N")
      ->capture_default_str();
  exporting->add_option("-o,--out", flags->out, "The file to write (default: standard output)")
      ->type_name("FILE");
  return [=] {
    if (running->parsed()) return measure_range(*flags);
    if (showing->parsed()) return with_timeline(*flags, "trends", show);
    if (checking->parsed()) return with_timeline(*flags, "check", check);
    if (exporting->parsed()) return with_timeline(*flags, "", export_commit);
    add(*flags);
    return 0;
  };
}

}  // namespace fastalign::cli
