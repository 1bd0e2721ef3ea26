#pragma once

#include <string>
#include <vector>

namespace fastalign::compare {

struct MergeOptions {
  bool partial = false;  ///< true to merge even if some jobs' files are missing or unfinished
  bool force = false;    ///< true to merge files from different machines or builds
};

/// Joins the result files of a run that `bench --shard` split among jobs into the JSON that one job
/// would have written. Throws an InputError unless they are the parts of one run, each given once.
std::string merge_shards(const std::vector<std::string>& paths, const MergeOptions& options);

}  // namespace fastalign::compare
