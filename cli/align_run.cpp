#include "cli/align_progress.hpp"
#include "cli/align_request.hpp"

#include "api/align_run.hpp"
#include "experiments/bench/cases/job_network.hpp"
#include "experiments/data/generators.hpp"
#include "io/output/matches.hpp"
#include "io/output/npy.hpp"
#include "io/output/sparse_plan_file.hpp"
#include "kernels/devices/library/blas_threading.hpp"
#include "kernels/operations/availability.hpp"
#include "kernels/runtime/ranks.hpp"
#include "kernels/runtime/runtime.hpp"
#include "pipeline/model/memory_estimate.hpp"
#include "support/errors.hpp"
#include "support/files/atomic_file.hpp"
#include "support/memory_limit.hpp"
#include "support/text/strings.hpp"
#include "tuning/machine/topology.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <iostream>

namespace fastalign::cli {
namespace {

/// Starts the threads and checks the flags, before a large input is read or generated.
void start_checked(const AlignRequest& request, const AlignSettings& settings, Notes& notes) {
  validate(settings);
  if (settings.variant.candidates > 0 && ends_with(lower_case(request.plan_path), ".npy")) {
    throw InputError(
        "--candidates does not go with --plan FILE.npy, which is dense: --plan FILE.mtx writes the "
        "candidates");
  }
  start_on_cores(settings.threads);
  const std::string warning = why_blas_is_slow(blas_threading(), thread_count());
  if (settings.variant.products == Products::dense && !warning.empty())
    notes.push_back("warning: " + warning);
  const bool may_shrink = uses_classes(settings.variant) && request.degree < kDegreeWithoutTwins;
  if (const std::optional<Index> nodes = request.random_nodes; nodes && !may_shrink) {
    // This rejects a size that cannot fit in memory before the random graphs are generated. It
    // counts no edges or anchors, so the aligner checks again with the real sizes.
    require_memory_to_align({*nodes, *nodes, 0, 0, 0, 0},
                            with_compression_for(*nodes, *nodes, settings.variant), thread_count(),
                            fmt::format("aligning {0} x {0} nodes", *nodes));
  }
}

void solve_with_progress(AlignRun& run, bool quiet) {
  ProgressDisplay display;
  Observer observer;
  if (!quiet) observer.on_progress = [&](const Progress& progress) { display.show(progress); };
  solve(run, observer);
}

/// Writes the output files, and replaces none until all are complete. Every MPI rank must call it,
/// but only rank 0 writes. Returns a node label, if any, that got a leading apostrophe in the CSV
/// output so that spreadsheets do not run it as a formula.
std::string write_outputs(const AlignRequest& request, AlignRun& run) {
  const Plan& plan = run.alignment->plan;
  std::string guarded_label;
  std::deque<AtomicFile> files;
  const auto open = [&](const std::string& path) -> AtomicFile& {
    return files.emplace_back(this_rank(job_network) == 0 ? path : "/dev/null");
  };
  if (!request.matches_path.empty()) {
    AtomicFile& file = open(request.matches_path);
    const Problem& problem = run.problem;
    const MatchFormat format = match_format_of(request.matches_path);
    guarded_label = run.settings.one_to_one
                        ? write_matches(file, problem, run.matching, format)
                        : write_matches(file, problem, table_of(run), run.settings.top_k, format,
                                        run.settings.min_score);
    file.finish();
  }
  if (!request.plan_path.empty()) {
    AtomicFile& file = open(request.plan_path);
    if (plan.sparse() != nullptr) {
      write_mtx(file, *plan.sparse());
    } else {
      copy_plan_to_host(*run.alignment);
      write_npy(file, plan, run.settings.variant.precision);
    }
    file.finish();
  }
  run.peak_rss_bytes = max_over_ranks(job_network, peak_rss_bytes());
  if (!request.json_path.empty() && this_rank(job_network) == 0) {
    open(request.json_path).write(record_of(run, NodeNames::labels));
    files.back().finish();
  }
  meet_ranks(job_network);
  for (AtomicFile& file : files) file.commit();
  return guarded_label;
}

}  // namespace

void run_align(const AlignRequest& request) {
  const std::vector<std::string> outputs{request.matches_path, request.plan_path,
                                         request.json_path};
  const bool is_first = this_rank(job_network) == 0;
  if (is_first) {
    check_outputs({{request.matches_path}, {request.plan_path}, {request.json_path, "align"}},
                  input_paths(request));
    static_cast<void>(match_format_of(request.matches_path));
  }
  AlignRun run{request.settings};
  run.settings.variant.network = job_network;
  run.settings.wants_table = !request.matches_path.empty();
  start_checked(request, run.settings, run.notes);

  if (is_first) load_input(request, run);
  for (const std::string& note : run.notes) std::cerr << note << '\n';
  release_freed_memory();
  solve_with_progress(run, request.quiet || !is_first);
  const std::string guarded_label = write_outputs(request, run);
  if (!is_first) return;
  for (const std::string& warning : run.warnings) std::cerr << warning << '\n';
  const std::string summary = summary_of(request, run, guarded_label);
  if (std::any_of(outputs.begin(), outputs.end(), is_standard_output)) {
    std::cerr << summary;
  } else {
    write_file("-", printable(summary));
  }
}

}  // namespace fastalign::cli
