#pragma once

// With --graphs, `bench` and `tune` read the user's graphs in the same way as `align`.

#include "cli/align_request.hpp"
#include "cli/shared_flags.hpp"

namespace fastalign::cli {

void add_own_graphs_flags(CLI::App& app, AlignRequest& request);

struct OwnGraphs {
  std::string name;  ///< the files' stems, in a form that is valid in a benchmark's name
  Problem problem;
  bool drew_anchors = false;
};

/// Reads the files of --graphs and prints the readers' notes, or returns nothing without that flag.
/// Throws an InputError for bad input, or if one of `outputs` would overwrite an input.
std::optional<OwnGraphs> read_own_graphs(const AlignRequest& request, std::uint64_t seed,
                                         const std::vector<Output>& outputs);

/// Removes the anchors that were sampled by default from the true pairs, if the only benchmark
/// suite chosen is `unanchored`. Warns if that suite would still run with anchors.
void fit_anchors_to(const std::vector<std::string>& suites, const AlignRequest& request,
                    OwnGraphs& own);

}  // namespace fastalign::cli
