#include "cli/bench_flags.hpp"
#include "cli/commands.hpp"
#include "cli/own_graphs.hpp"

#include "cli/shared_flags.hpp"
#include "experiments/bench/cases/job_network.hpp"
#include "experiments/bench/cases/matrices.hpp"
#include "experiments/bench/cases/selection.hpp"
#include "experiments/bench/output/listing.hpp"
#include "experiments/bench/output/text.hpp"
#include "experiments/bench/running/run.hpp"
#include "experiments/bench/running/worker.hpp"
#include "kernels/runtime/binding.hpp"
#include "kernels/runtime/ranks.hpp"
#include "support/arguments.hpp"
#include "support/errors.hpp"
#include "support/files/atomic_file.hpp"
#include "support/text/strings.hpp"

#include <fmt/ranges.h>
#include <CLI/CLI.hpp>

#include <algorithm>
#include <fstream>
#include <iostream>
#include <memory>

namespace fastalign::cli {
namespace {

using namespace bench;

std::vector<std::string> command_line() {
  std::vector<std::string> words;
  std::ifstream file("/proc/self/cmdline");
  for (std::string word; std::getline(file, word, '\0');) words.push_back(word);
  return words;
}

/// Names a default result file, so that hours of results are not left to a terminal's scrollback.
std::string default_output(const BenchOptions& options) {
  if (options.print_json) return "-";
  const std::string shard =
      options.shard ? fmt::format("-{}-of-{}", options.shard->index, options.shard->count) : "";
  std::string names = fmt::to_string(fmt::join(options.selection.suites(), "-")).substr(0, 100);
  std::replace_if(
      names.begin(), names.end(), [](unsigned char c) { return std::isalnum(c) == 0; }, '-');
  return fmt::format("bench-{}{}.json", names, shard);
}

void list(const std::vector<Case>& cases, const BenchFlags& flags, const Kernels& kernels) {
  if (!flags.list) {
    std::string names;
    for (const Case& benchmark : cases) names += name_of(benchmark) + '\n';
    return write_file("-", names);
  }
  release_initial_binding();
  Predictor predictor = predictor_for(flags.options, kernels);
  const Listing listing = list_cases(cases, kernels, predictor);
  write_file("-", printable(listing.lines));
  if (flags.options.quiet) return;
  std::cerr << fmt::format("{}, predicted to take {}\n", counted(cases.size(), "case"),
                           format_duration(listing.seconds));
}

int run_bench(BenchFlags& flags) {
  const Kernels& kernels = kernel_registry();
  if (flags.worker) return run_worker(kernels);
  if (flags.aggregates_only) {
    throw InputError("--benchmark_report_aggregates_only: results hold a row for each repetition");
  }
  BenchOptions& options = flags.options;
  if (PeerSupply& peers = options.selection.peers; peers.has_peers()) {
    const std::filesystem::path file = "experiments/peers/fastalign_peer.py";
    peers.folder = root_holding(file, "bench cannot find the peers' adapter") / file.parent_path();
    add_shipped_adapters(peers);
  }
  std::vector<std::string> inputs = flags.matrices;
  for (const std::string& suite : flags.suites) {
    const Study& study = options.selection.studies.emplace_back(
        load_study(suite, options.selection.peers.has_peers()));
    inputs.insert(inputs.end(), study.files.begin(), study.files.end());
  }
  for (const std::string& path : flags.matrices)
    options.selection.axes.matrices.push_back(read_matrix(path));
  options.calibrate = !flags.no_calibration;
  if (auto& ratio = flags.graphs.settings.anchor_ratio; ratio && flags.graphs.sources.empty()) {
    options.selection.axes.anchor_ratios = {fmt::to_string(*ratio)};
    ratio.reset();
  }
  if (auto own =
          read_own_graphs(flags.graphs, options.selection.seed, {{options.out, kResultsKind}})) {
    fit_anchors_to(options.selection.suites(), flags.graphs, *own);
    options.selection.axes.own = keep_for_workers(own->name, own->problem, own->drew_anchors);
  }
  if (flags.list || flags.list_names) {
    const std::vector<Case> cases =
        cases_of_shard(select_cases(options.selection, kernels), options.shard.value_or(Shard{}));
    list(cases, flags, kernels);
    return 0;
  }
  if (flags.resume) options.existing = Existing::resume;
  if (flags.overwrite) options.existing = Existing::overwrite;
  if (options.out.empty()) options.out = default_output(options);
  require_distinct_outputs({{options.out, kResultsKind}}, inputs);
  options.command = command_line();
  return run_benchmarks(options, kernels);
}

}  // namespace

Action declare_bench(CLI::App& app) {
  const auto flags = std::make_shared<BenchFlags>();
  add_bench_flags(app, *flags);
  return [flags] {
    if (this_rank(job_network) > 0) {
      serve_cases(kernel_registry());
      return 0;
    }
    const int status = run_bench(*flags);
    dismiss_ranks();
    return status;
  };
}

}  // namespace fastalign::cli
