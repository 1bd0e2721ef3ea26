#include "align_request.hpp"

#include <fastalign/experiments/data/generators.hpp>
#include <fastalign/kernels/base/errors.hpp>
#include <fastalign/pipeline/io/bundles/bundle.hpp>
#include <fastalign/pipeline/problem/anchors.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

namespace fastalign::cli {
namespace {

constexpr double kDefaultAnchorRatio = 0.2;

/// The one source's dataset, or null for a bundle.
const Dataset* dataset_named(const std::string& source) {
  if (!is_dataset(source) && may_be_bundle(source)) return nullptr;
  std::error_code error;
  const bool is_path =
      source.find_first_of("./") != std::string::npos || std::filesystem::exists(source, error);
  if (is_dataset(source) || !is_path) return &find_dataset(source);
  fail_at(source, 0,
          "not a .mat bundle or a .npz one: give two graphs, one bundle or a dataset's name");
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

/// Often the sign of swapped columns, or of files from different runs.
void note_contradictions(AlignInput& input) {
  const Problem& problem = input.problem;
  const std::vector<NodePair> truth = distinct(problem.truth);
  const size_t count =
      std::count_if(problem.anchors.begin(), problem.anchors.end(), [&](NodePair anchor) {
        const auto first = std::lower_bound(truth.begin(), truth.end(), NodePair{anchor.node1, 0});
        return first != truth.end() && first->node1 == anchor.node1 &&
               !std::binary_search(first, truth.end(), anchor);
      });
  if (count > 0)
    input.notes.push_back("warning: the true pairs contradict " + counted(count, "anchor"));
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
  if (!table_paths(request.files).empty() || !request.table_flags.empty()) {
    throw InputError(
        "--anchors, --truth, --attrs, --nodes and the table flags go with two graph files, not "
        "with a bundle, a dataset or --er");
  }
  if (!sources.empty() && sources[0] == "-") return {"/dev/stdin"};
  if (dataset == nullptr) return sources;
  std::vector<std::string> paths(dataset->files.size());
  std::transform(dataset->files.begin(), dataset->files.end(), paths.begin(), path_of);
  return paths;
}

AlignInput load_input(const AlignRequest& request) {
  AlignInput input;
  Problem& problem = input.problem;
  bool has_anchors = true;
  if (request.random_nodes) {
    input.name = fmt::format("Erdős–Rényi noisy pair, degree {:g}", request.degree);
    problem =
        noisy_pair(erdos_renyi(*request.random_nodes, request.degree, request.seed), request.seed);
    input.drew_anchors = true;
  } else if (request.sources.size() == 2) {
    input.name = input_name(request.sources[0]) + " and " + input_name(request.sources[1]);
    problem = read_problem(files_of(request), input.notes);
    has_anchors = !request.files.anchors.path.empty();
  } else if (input.dataset = dataset_named(request.sources[0]); input.dataset != nullptr) {
    input.name = input.dataset->name;
    problem = load_dataset(input.name, request.seed);
    input.drew_anchors = input.dataset->split == Split::random;
  } else {
    input.name = input_name(request.sources[0]);
    Bundle bundle = read_bundle(request.sources[0], input.notes);
    problem = std::move(bundle.problem);
    has_anchors = bundle.has_anchors;
  }

  if (request.anchor_ratio && problem.truth.empty()) {
    throw InputError("--anchor-ratio needs true pairs to draw from: give --truth");
  }
  if (request.anchor_ratio || (!has_anchors && !problem.truth.empty())) {
    // Some bundles keep their anchors out of the true pairs.
    problem.truth.insert(problem.truth.end(), problem.anchors.begin(), problem.anchors.end());
    problem.anchors = draw_anchors(
        problem.truth, request.anchor_ratio.value_or(kDefaultAnchorRatio), request.seed);
    input.drew_anchors = true;
  }
  note_contradictions(input);
  return input;
}

}  // namespace fastalign::cli
