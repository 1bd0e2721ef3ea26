#include "cli/align_request.hpp"

#include "experiments/data/catalogue.hpp"
#include "experiments/data/generators.hpp"
#include "io/bundles/authors_folder.hpp"
#include "io/bundles/bundle.hpp"
#include "io/problem/prior_file.hpp"
#include "support/errors.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

namespace fastalign::cli {
namespace {

constexpr std::string_view kBundlesPrior = "H";

/// Returns the dataset that a lone input argument names, or null if the argument is a file or
/// folder that holds a whole problem.
const Dataset* dataset_named(const std::string& source) {
  if (!is_dataset(source) && may_be_bundle(source)) return nullptr;
  std::error_code error;
  const bool is_path =
      source.find_first_of("./") != std::string::npos || std::filesystem::exists(source, error);
  if (is_dataset(source) || !is_path) return &find_dataset(source);
  fail_at(
      source, 0,
      "not a .mat bundle or a .npz one: give two graphs, one bundle, a folder or a dataset's name");
}

std::vector<std::string> table_paths(ProblemFiles files) {
  std::vector<std::string> paths;
  for (const TableFile* file : each_file(files)) {
    if (!file->path.empty()) paths.push_back(file->path == "-" ? "/dev/stdin" : file->path);
  }
  if (std::count(paths.begin(), paths.end(), "/dev/stdin") > 1) {
    throw InputError("only one file can come from standard input");
  }
  return paths;
}

void add_caveats(const Dataset* dataset, AlignRun& run) {
  // A file from the dataset catalogue still counts as that dataset when it is given by its path.
  for (const Dataset& known : datasets()) {
    if (known.is_supplied_by_user()) continue;
    if (std::filesystem::path(run.name).filename() == known.files[0].name && dataset == nullptr)
      dataset = &known;
  }
  if (dataset == nullptr) return;
  if (!dataset->stand_in.empty()) run.caveats.push_back(dataset->name + ": " + dataset->stand_in);
  if (dataset->chose_defaults && run.settings.preset.value_or("default") == "default") {
    run.caveats.emplace_back("the default parameters were chosen on this dataset's test pairs");
  }
}

}  // namespace

std::vector<std::string> input_paths(const AlignRequest& request) {
  const std::vector<std::string>& sources = request.sources;
  if (request.random_nodes ? !sources.empty() : sources.empty() || sources.size() > 2) {
    throw InputError("give two graphs, or one bundle, or a dataset's name, or --er N");
  }
  if (std::count(sources.begin(), sources.end(), "") > 0) throw InputError("a file name is empty");
  if (sources.size() == 2) return table_paths(files_of(request));
  const Dataset* dataset = sources.empty() ? nullptr : dataset_named(sources[0]);
  ProblemFiles files = request.files;
  if (dataset == nullptr && !sources.empty() && files.prior.path == kBundlesPrior) files.prior = {};
  if (!files.prior.path.empty()) {
    throw InputError(
        "--prior FILE goes with two graph files, and --prior H with one of FINAL's bundles");
  }
  if (!table_paths(files).empty() || !request.table_flags.empty()) {
    throw InputError(
        "--anchors, --truth, --attrs, --nodes and the table flags go with two graph files, not "
        "with a bundle, a dataset or --er");
  }
  if (!sources.empty() && sources[0] == "-") return {"/dev/stdin"};
  std::error_code absent;
  if (dataset != nullptr && dataset->is_supplied_by_user())
    return authors_folder_paths(folder_of(*dataset));
  if (dataset == nullptr && !sources.empty() && std::filesystem::is_directory(sources[0], absent)) {
    return authors_folder_paths(sources[0]);
  }
  if (dataset == nullptr) return sources;
  std::vector<std::string> paths(dataset->files.size());
  std::transform(dataset->files.begin(), dataset->files.end(), paths.begin(), path_of);
  return paths;
}

void load_input(const AlignRequest& request, AlignRun& run) {
  const std::uint64_t seed = run.settings.seed;
  const Dataset* dataset = nullptr;
  Problem& problem = run.problem;
  bool has_anchors = true;
  if (request.random_nodes) {
    run.name = fmt::format("Erdős–Rényi noisy pair, degree {:g}", request.degree);
    problem = noisy_pair(erdos_renyi(*request.random_nodes, request.degree, seed), seed);
    run.drew_anchors = true;
  } else if (request.sources.size() == 2) {
    run.name = input_name(request.sources[0]) + " and " + input_name(request.sources[1]);
    problem = read_problem(files_of(request), run.notes);
    has_anchors = !request.files.anchors.path.empty();
  } else if (dataset = dataset_named(request.sources[0]); dataset != nullptr) {
    run.name = dataset->name;
    problem = load_dataset(run.name, seed);
    run.drew_anchors = dataset->split == Split::random && !problem.anchors.empty();
  } else {
    run.name = input_name(request.sources[0]);
    Bundle bundle = read_bundle(request.sources[0], run.notes);
    problem = std::move(bundle.problem);
    has_anchors = bundle.has_anchors;
    if (request.files.prior.path == kBundlesPrior) {
      problem.prior =
          read_bundle_prior(request.sources[0], request.files.prior_kind, problem, run.notes);
    }
  }
  add_caveats(dataset, run);
  prepare(run, has_anchors);
}

}  // namespace fastalign::cli
