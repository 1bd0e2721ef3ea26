#include "cli/commands.hpp"

#include "experiments/results/merge.hpp"
#include "support/errors.hpp"
#include "support/files/atomic_file.hpp"
#include "support/files/stored_kind.hpp"
#include "tuning/stored/tuning_file.hpp"

#include <CLI/CLI.hpp>

#include <algorithm>
#include <memory>

namespace fastalign::cli {

Action declare_merge(CLI::App& app) {
  struct Flags {
    std::vector<std::string> shards;
    std::string out = "-";
    compare::MergeOptions options;
  };
  auto flags = std::make_shared<Flags>();
  app.add_option("FILES", flags->shards,
                 "Result files of shards or of separate suites, or tuning files")
      ->required();
  app.add_option("-o,--out", flags->out, "The merged file; standard output by default")
      ->type_name("FILE");
  app.add_flag("--partial", flags->options.partial, "Accept missing and unfinished shards");
  app.add_flag("--force", flags->options.force, "Accept different machines and builds");
  return [flags] {
    if (std::any_of(flags->shards.begin(), flags->shards.end(), is_tuning_file)) {
      merge_tuning_files(flags->shards, flags->out);
      return 0;
    }
    for (const std::string& shard : flags->shards) {
      if (overwrites(flags->out, shard)) throw InputError("--out would overwrite " + shard);
    }
    require_same_kind(flags->out, kResultsKind);
    write_file(flags->out, compare::merge_shards(flags->shards, flags->options));
    return 0;
  };
}

}  // namespace fastalign::cli
