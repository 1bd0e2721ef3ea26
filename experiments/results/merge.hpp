#pragma once

#include <string>
#include <vector>

namespace fastalign::compare {

struct MergeOptions {
  bool partial = false;  ///< true to accept missing and unfinished shards
  bool force = false;    ///< true to accept shards from different machines or builds
};

/// Joins the files of `bench --shard` into the JSON that one run would have written. Throws an
/// InputError unless they are the shards of one run, each given once.
std::string merge_shards(const std::vector<std::string>& paths, const MergeOptions& options);

}  // namespace fastalign::compare
