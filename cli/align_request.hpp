#pragma once

#include "shared_flags.hpp"

#include <fastalign/experiments/data/catalogue.hpp>
#include <fastalign/kernels/base/configuration.hpp>
#include <fastalign/pipeline/io/problem/problem_files.hpp>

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

struct TableFlagHelp {
  std::string name;
  std::string meaning;
};

std::vector<TableFlagHelp> table_flag_help();

/// What the flags of `align` ask for.
struct AlignRequest {
  std::vector<std::string> sources;  ///< two graphs, or one bundle or dataset
  ProblemFiles files;                ///< without the graphs' own paths and the table flags
  std::vector<TableFlag> table_flags;
  std::optional<Index> random_nodes;
  double degree = 10;
  std::optional<double> anchor_ratio;
  std::optional<double> holdout;
  std::uint64_t seed = 0;

  ModelFlags model;
  Configuration configuration;
  std::optional<int> block_width;
  int threads = 0;

  std::string matches_path;
  std::string plan_path;
  std::string json_path;
  Index top_k = 1;
  bool one_to_one = false;
  bool quiet = false;
};

/// The request's files, with their roles and options. Throws an InputError for a bad table flag.
ProblemFiles files_of(const AlignRequest& request);

/// In the order of the usage line.
std::array<TableFile*, 8> each_file(ProblemFiles& files);

/// Every file that loading will read. Throws an InputError for flags that do not go together.
std::vector<std::string> input_paths(const AlignRequest& request);

struct AlignInput {
  Problem problem;
  std::string name;
  const Dataset* dataset = nullptr;
  bool drew_anchors = false;
  Notes notes;
};

AlignInput load_input(const AlignRequest& request);

void run_align(const AlignRequest& request);

}  // namespace fastalign::cli
