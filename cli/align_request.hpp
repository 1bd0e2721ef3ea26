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

/// Holds a command-line flag, such as --delimiter, that says how to read an input file instead of
/// leaving that to be detected. Its value is VALUE, or FILE=VALUE for one file only.
struct TableFlag {
  std::string name;
  std::string value;
};

/// Holds the parsed flags of `align`.
struct AlignRequest {
  std::vector<std::string> sources;  ///< two graph files, one file with both, or a dataset's name
  ProblemFiles files;  ///< the files named by flags such as --anchors; files_of() adds the rest
  std::vector<TableFlag> table_flags;
  std::optional<Index> random_nodes;
  double degree = 10;
  AlignSettings settings;

  std::string matches_path;
  std::string plan_path;
  std::string json_path;
  bool quiet = false;
};

/// Returns the input files of `align`. Each has its reading options, and the name by which flags
/// refer to it, such as "graph1". Throws an InputError if a flag such as --delimiter is invalid.
ProblemFiles files_of(const AlignRequest& request);

/// Returns the input files in a fixed order: graphs, anchors, truth, attributes, nodes and prior.
std::array<TableFile*, 9> each_file(ProblemFiles& files);

/// Returns every file that loading will read. Throws an InputError for flags that conflict.
std::vector<std::string> input_paths(const AlignRequest& request);

/// Loads the problem into `run`, and prepares the run for aligning.
void load_input(const AlignRequest& request, AlignRun& run);

/// Returns the summary that `align` prints. `guarded_label` is empty, or is a node label that got a
/// leading apostrophe in the CSV output so that spreadsheets do not run it as a formula.
std::string summary_of(const AlignRequest& request, const AlignRun& run,
                       const std::string& guarded_label);

void run_align(const AlignRequest& request);

}  // namespace fastalign::cli
