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

/// What the flags of `align` ask for.
struct AlignRequest {
  std::vector<std::string> sources;  ///< two graphs, or one bundle or dataset
  ProblemFiles files;                ///< without the graphs' own paths and the table flags
  std::vector<TableFlag> table_flags;
  std::optional<Index> random_nodes;
  double degree = 10;
  AlignSettings settings;

  std::string matches_path;
  std::string plan_path;
  std::string json_path;
  bool quiet = false;
};

/// The request's files, with their roles and options. Throws an InputError for a bad table flag.
ProblemFiles files_of(const AlignRequest& request);

/// In the order of the usage line.
std::array<TableFile*, 9> each_file(ProblemFiles& files);

/// Every file that loading will read. Throws an InputError for flags that do not go together.
std::vector<std::string> input_paths(const AlignRequest& request);

/// Loads the problem into the run, and prepares that.
void load_input(const AlignRequest& request, AlignRun& run);

/// `guarded_label` is one that the CSV has an apostrophe before.
std::string summary_of(const AlignRequest& request, const AlignRun& run,
                       const std::string& guarded_label);

void run_align(const AlignRequest& request);

}  // namespace fastalign::cli
