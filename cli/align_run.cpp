#include "align_progress.hpp"
#include "align_report.hpp"
#include "align_request.hpp"

#include <fastalign/kernels/base/errors.hpp>
#include <fastalign/kernels/ranks/ranks.hpp>
#include <fastalign/pipeline/io/output/atomic_file.hpp>
#include <fastalign/pipeline/io/output/matches.hpp>
#include <fastalign/pipeline/io/output/npy.hpp>
#include <fastalign/pipeline/io/output/sparse_plan_file.hpp>
#include <fastalign/pipeline/io/text/input.hpp>
#include <fastalign/pipeline/model/memory_estimate.hpp>
#include <fastalign/pipeline/problem/holdout.hpp>
#include <fastalign/pipeline/problem/share_problem.hpp>
#include <fastalign/pipeline/settings/settings.hpp>

#include <fmt/format.h>
#include <malloc.h>

#include <algorithm>
#include <deque>
#include <iostream>

namespace fastalign::cli {
namespace {

std::vector<std::string> output_paths(const AlignRequest& request) {
  std::vector<std::string> paths{request.matches_path, request.plan_path, request.json_path};
  paths.erase(std::remove(paths.begin(), paths.end(), ""), paths.end());
  return paths;
}

void check_outputs(const std::vector<std::string>& outputs,
                   const std::vector<std::string>& inputs) {
  for (auto output = outputs.begin(); output != outputs.end(); ++output) {
    for (const std::string& input : inputs) {
      if (overwrites(*output, input)) {
        throw InputError(fmt::format("output {} would overwrite the input {}", *output, input));
      }
    }
    for (auto other = outputs.begin(); other != output; ++other) {
      if (overwrites(*output, *other)) {
        throw InputError(fmt::format("outputs {} and {} are the same file", *other, *output));
      }
    }
    check_writable(*output);
  }
}

/// Whatever is wrong with the flags is said before a large input is read or generated.
void check_settings(const AlignRequest& request) {
  if (request.one_to_one && request.top_k > 1) {
    throw InputError("--one-to-one gives a node one match, so it does not go with --top-k above 1");
  }
  const Configuration& configuration = request.configuration;
  as_computed(request.model.parameters(1, 1), configuration);
  validate_settings(configuration, request.block_width, request.top_k);
  if (configuration.candidates > 0 && ends_with(lower_case(request.plan_path), ".npy")) {
    throw InputError(
        "--candidates does not go with --plan FILE.npy, which is dense: --plan FILE.mtx writes the "
        "candidates");
  }
  if (const std::optional<Index> nodes = request.random_nodes) {
    if (configuration.device == Device::cuda) start_runtime(request.threads);
    require_memory_to_align({*nodes, *nodes, 0, 0, 0, 0}, configuration, request.threads,
                            fmt::format("aligning {0} x {0} nodes", *nodes));
  }
}

Alignment align_with_progress(const AlignRequest& request, const Problem& problem,
                              const Parameters& parameters, const Tuning& tuning) {
  Configuration configuration = request.configuration;
  configuration.tuning = tuning;
  ProgressDisplay display;
  Observer observer;
  if (!request.quiet && this_rank() == 0)
    observer.on_progress = [&](const Progress& progress) { display.show(progress); };
  return align(problem, parameters, configuration, observer);
}

void score(AlignReport& report, const std::vector<NodePair>& hidden) {
  const Problem& problem = report.input.problem;
  const Plan& plan = report.alignment.plan;
  const bool is_matching = report.request.one_to_one;
  if (is_matching) report.matching = one_to_one(plan, problem.anchors);
  report.quality = assess(problem, plan, hidden, is_matching ? &report.matching : nullptr);
}

/// No file is replaced until all are complete. Every rank reads its rows, and the first writes.
void write_outputs(AlignReport& report) {
  const AlignRequest& request = report.request;
  const Plan& plan = report.alignment.plan;
  std::deque<AtomicFile> files;
  const auto open = [&](const std::string& path) -> AtomicFile& {
    return files.emplace_back(this_rank() == 0 ? path : "/dev/null");
  };
  if (!request.matches_path.empty()) {
    AtomicFile& file = open(request.matches_path);
    const Problem& problem = report.input.problem;
    const MatchFormat format = match_format_of(request.matches_path);
    report.guarded_label = request.one_to_one
                               ? write_matches(file, problem, report.matching, format)
                               : write_matches(file, problem, plan, request.top_k, format);
    file.finish();
  }
  if (!request.plan_path.empty()) {
    AtomicFile& file = open(request.plan_path);
    if (plan.sparse() != nullptr) {
      write_mtx(file, *plan.sparse());
    } else {
      write_npy(file, plan, request.configuration.precision);
    }
    file.finish();
  }
  report.peak_rss_bytes = max_over_ranks(peak_rss_bytes());
  if (!request.json_path.empty() && this_rank() == 0) {
    open(request.json_path).write(json_of(report));
    files.back().finish();
  }
  meet_ranks();
  for (AtomicFile& file : files) file.commit();
}

}  // namespace

void run_align(const AlignRequest& request) {
  const std::vector<std::string> outputs = output_paths(request);
  const bool is_first = this_rank() == 0;
  if (is_first) check_outputs(outputs, input_paths(request));
  check_settings(request);
  start_runtime(request.threads);

  AlignInput input = is_first ? load_input(request) : AlignInput{};
  for (std::string& warning : warnings_about(input.problem, request.configuration)) {
    input.notes.push_back(std::move(warning));
  }
  for (const std::string& note : input.notes) std::cerr << note << '\n';
  std::vector<NodePair> hidden;
  if (request.holdout && is_first) hidden = hold_out(input.problem, *request.holdout, request.seed);
  share_problem(input.problem);
  broadcast(hidden);
#ifdef __GLIBC__
  // What the readers have freed would otherwise count towards the peak.
  malloc_trim(0);
#endif
  const Problem& problem = input.problem;
  const Parameters parameters =
      as_computed(request.model.parameters(problem.graph1.nodes(), problem.graph2.nodes()),
                  request.configuration);
  const TuningChoice tuning =
      choose_tuning(request.block_width, size_of(problem), request.configuration, request.threads);
  const Traffic before = traffic_so_far();
  const Alignment alignment = align_with_progress(request, problem, parameters, tuning.tuning);

  AlignReport report{request, input, parameters, tuning, alignment};
  report.traffic = traffic_since(before);
  score(report, hidden);
  write_outputs(report);
  if (!is_first) return;
  if (std::any_of(outputs.begin(), outputs.end(), is_standard_output)) {
    std::cerr << summary_of(report);
  } else {
    write_file("-", summary_of(report));
  }
}

}  // namespace fastalign::cli
