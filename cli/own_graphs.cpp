#include "cli/own_graphs.hpp"

#include "cli/input_flags.hpp"
#include "experiments/bench/cases/own_problem.hpp"

#include <algorithm>
#include <iostream>

namespace fastalign::cli {
void add_own_graphs_flags(CLI::App& app, AlignRequest& request) {
  const Group input{app, "Your own graphs, read as by align"};
  app.add_option("--graphs", request.sources,
                 "Two graph files, or one .mat or .npz file that holds both")
      ->expected(1, 2)
      ->type_name("FILE")
      ->group(input.heading);
  add_file_flags(input, request);
  add_table_flags(app, request);
}

std::optional<OwnGraphs> read_own_graphs(const AlignRequest& request, std::uint64_t seed,
                                         const std::vector<Output>& outputs) {
  if (request.sources.empty()) {
    ProblemFiles files = request.files;
    const auto all = each_file(files);
    const auto is_given = [](const TableFile* file) { return !file->path.empty(); };
    if (std::any_of(all.begin(), all.end(), is_given) || !request.table_flags.empty() ||
        request.settings.anchor_ratio) {
      throw InputError("--anchors, --truth and the other input flags go with --graphs");
    }
    return std::nullopt;
  }
  check_outputs(outputs, input_paths(request));
  AlignRun run{request.settings};
  run.settings.seed = seed;
  load_input(request, run);
  for (const std::string& note : run.notes) std::cerr << note << '\n';
  return OwnGraphs{bench::name_for_files(request.sources), std::move(run.problem),
                   run.drew_anchors};
}

void fit_anchors_to(const std::vector<std::string>& suites, const AlignRequest& request,
                    OwnGraphs& own) {
  if (std::count(suites.begin(), suites.end(), "unanchored") == 0) return;
  if (suites.size() == 1 && own.drew_anchors && !request.settings.anchor_ratio) {
    own.problem.anchors.clear();
    own.drew_anchors = false;
  }
  if (own.problem.anchors.empty()) return;
  std::cerr << "warning: the suite unanchored takes these graphs with their "
            << counted(own.problem.anchors.size(), "anchor")
            << "; --truth with --anchor-ratio 0 leaves them out\n";
}

}  // namespace fastalign::cli
