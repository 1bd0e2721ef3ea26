#pragma once

// --graphs, by which `bench` and `tune` take the problem that `align` would.

#include "cli/align_request.hpp"
#include "cli/shared_flags.hpp"

namespace fastalign::cli {

void add_own_graphs_flags(CLI::App& app, AlignRequest& request);

struct OwnGraphs {
  std::string name;  ///< the files' stems, fit for a case's name
  Problem problem;
  bool drew_anchors = false;
};

/// Nothing without --graphs. Prints the readers' notes. Throws an InputError for bad input, or if
/// one of `outputs` would overwrite it.
std::optional<OwnGraphs> read_own_graphs(const AlignRequest& request, std::uint64_t seed,
                                         const std::vector<Output>& outputs);

/// The suite `unanchored` gets no anchors that nobody asked for, and warns of any others.
void fit_anchors_to(const std::vector<std::string>& suites, const AlignRequest& request,
                    OwnGraphs& own);

}  // namespace fastalign::cli
