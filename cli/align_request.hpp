#pragma once

#include "cli/shared_flags.hpp"

#include "api/align_run.hpp"
#include "io/files.hpp"

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace fastalign::cli {

/// A flag that overrides what the table reader detects. Its value is [FILE=]VALUE.
struct TableFlag {
  std::string name;
  std::string value;
};

/// Holds the parsed flags of `align`.
struct AlignRequest {
  std::vector<std::string> sources;  ///< two graph files, one file with both, or a dataset's name
  ProblemFiles files;  ///< the input files, before the graphs' paths and table flags are added
  std::vector<TableFlag> table_flags;
  std::optional<Index> random_nodes;
  double degree = 10;
  AlignSettings settings;

  std::string matches_path;
  std::string plan_path;
  std::string json_path;
  bool quiet = false;
};

/// Returns the request's input files, each with its name for flags, such as "graph1", and its
/// reading options. Throws an InputError for a bad reading flag.
ProblemFiles files_of(const AlignRequest& request);

/// Returns the input files in a fixed order: graphs, anchors, truth, attributes, nodes and prior.
std::array<TableFile*, 9> each_file(ProblemFiles& files);

/// Returns every file that loading will read. Throws an InputError for flags that conflict.
std::vector<std::string> input_paths(const AlignRequest& request);

/// Loads the problem into `run`, and prepares the run for aligning.
void load_input(const AlignRequest& request, AlignRun& run);

/// Returns the summary that `align` prints. `guarded_label` is an example of a node label that was
/// written to the CSV file with a leading apostrophe, or is empty.
std::string summary_of(const AlignRequest& request, const AlignRun& run,
                       const std::string& guarded_label);

void run_align(const AlignRequest& request);

}  // namespace fastalign::cli
