#include "experiments/bench/running/run_context.hpp"

#include "experiments/bench/output/result_file.hpp"
#include "kernels/data/ordering.hpp"
#include "support/errors.hpp"
#include "support/files/base_names.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <set>

namespace fastalign::bench {
namespace {

using nlohmann::json;

/// Hashes the benchmarks' names, so that the `merge` command can check that several result files
/// are parts of the same run.
std::string digest_of_names(const std::vector<Case>& cases) {
  std::uint64_t hash = 0;
  for (const Case& benchmark : cases) {
    for (const unsigned char c : name_of(benchmark) + '\n') hash = mix_colour(hash, c);
  }
  return fmt::format("{:016x}", hash);
}

json shareable(json study) {
  if (!study.contains("sweeps")) return study;
  for (json& sweep : study["sweeps"]) {
    if (!sweep.contains("matrix")) continue;
    for (json& path : sweep["matrix"]) {
      if (path.is_string()) path = base_name(path);
    }
  }
  return study;
}

}  // namespace

json context_of(const BenchOptions& options, const std::vector<Case>& cases,
                const std::vector<Case>& all) {
  json context = describe_context();
  std::set<int> threads;
  context["cases"] = json::array();
  for (const Case& benchmark : cases) {
    threads.insert(benchmark.threads);
    context["cases"].push_back(name_of(benchmark));
  }
  context["command"] = json::array();
  for (const std::string& word : options.command)
    context["command"].push_back(argument_without_folders(word));
  for (const Study& study : options.selection.studies) {
    for (const auto& [name, text] : study.texts)
      context["studies"][name] = shareable(json::parse(text));
  }
  if (options.budget_seconds > 0) context["budget_seconds"] = options.budget_seconds;
  context.update({{"suites", options.selection.suites()},
                  {"seed", options.selection.seed},
                  {"threads", threads},
                  {"calibration", json::array()},
                  {"complete", false}});
  if (const OwnProblem& own = options.selection.axes.own; !own.name.empty()) {
    context["graphs_digest"] = own.digest;
  }
  if (options.shard) {
    context["shard"] = {{"index", options.shard->index},
                        {"count", options.shard->count},
                        {"total_cases", all.size()},
                        {"cases_digest", digest_of_names(all)}};
  }
  for (const auto& [key, value] : options.context) {
    if (context.contains(key) || key == "shard" || key == "counters" || key == "other_load" ||
        key == "cpu_scaling_enabled") {
      throw InputError(fmt::format("--benchmark_context: bench writes the key '{}' itself", key));
    }
    context[key] = value;
  }
  return context;
}

}  // namespace fastalign::bench
