#include "experiments/results/merge.hpp"

#include "experiments/bench/cases/selection.hpp"
#include "experiments/bench/output/rows.hpp"
#include "experiments/results/context.hpp"
#include "experiments/results/pooling.hpp"
#include "support/errors.hpp"
#include "support/json_text.hpp"
#include "support/text/json_file.hpp"

#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <map>
#include <set>

namespace fastalign::compare {
namespace {

using nlohmann::json;

struct Shard {
  json context;
  json rows;
  Results results;
  json warnings;
};

/// Holds the result files to merge, by their number. Each is one part (shard) of a split run.
using Shards = std::map<int, Shard>;

Facts run_of(const json& context) {
  return {{"shards", context.at("shard").at("count").dump()},
          {"cases", context.at("shard").at("total_cases").dump()},
          {"suites", context.at("suites").dump()},
          {"seed", context.at("seed").dump()},
          {"graphs_digest", context.value("graphs_digest", "none")}};
}

/// Returns the hash of the names of all benchmarks in a run that was split among jobs. It is empty
/// for files from earlier releases, which did not record it.
Facts selection_of(const json& context) {
  const json& shard = context.at("shard");
  return shard.contains("cases_digest") ? Facts{{"cases_digest", shard.at("cases_digest").dump()}}
                                        : Facts{};
}

Facts program_of(const json& context) {
  const json& build = context.at("build");
  return {{"commit", build.at("commit").dump()},
          {"id", build.at("id").dump()},
          {"simd_target", context.at("machine").value("simd_target", "")}};
}

void check_alike(const Shard& a, const Shard& b, bool force) {
  const auto refuse = [&](const std::vector<Difference>& found, const char* what,
                          const char* advice) {
    if (found.empty()) return;
    throw InputError(fmt::format("{} and {} come from different {} ({}){}", a.results.source,
                                 b.results.source, what, text_of(found), advice));
  };
  const bool are_shards = a.context.contains("shard");
  if (are_shards != b.context.contains("shard")) {
    throw InputError(
        fmt::format("of {} and {}, only one was written by bench --shard: merge the shards first",
                    a.results.source, b.results.source));
  }
  if (are_shards) refuse(differences(run_of(a.context), run_of(b.context)), "runs", "");
  if (force) return;
  const char* advice = ". Pass --force to merge them all the same";
  refuse(machine_differences(a.results, b.results), "machines", advice);
  refuse(differences(program_of(a.context), program_of(b.context)), "builds", advice);
  if (!are_shards) return;
  // The benchmark names are compared only after the machines, since different machines may name the
  // same benchmarks differently, for example by their thread counts.
  refuse(differences(selection_of(a.context), selection_of(b.context)), "selections of cases",
         advice);
}

void add_shard(const std::string& path, bool force, Shards& shards) {
  const json document = read_document(path);
  Shard shard{document.contains("context") ? document.at("context") : json(),
              {},
              parse_results(document, path),
              document.value("warnings", json::array())};
  shard.rows = document.at("benchmarks");
  if (!shard.context.contains("suites")) throw InputError(path + " was not written by bench");
  // A file from `bench --shard I/N` says which part of the run it is. Any other file, such as that
  // of a separately run suite, is numbered by its place among the inputs.
  const json place = shard.context.value(
      "shard", json{{"index", shards.size() + 1}, {"count", shards.size() + 1}});
  const int index = place.at("index");
  if (index < 1 || index > place.at("count")) {
    throw InputError(fmt::format("{} claims to be shard {}, which is out of range", path, index));
  }
  if (place.at("count") > bench::kMostShards)
    throw InputError(
        fmt::format("{} claims more than the limit of {} shards", path, bench::kMostShards));
  if (!shards.empty()) check_alike(shards.begin()->second, shard, force);
  if (const auto other = shards.find(index); other != shards.end()) {
    throw InputError(
        fmt::format("{} and {} are both shard {}", other->second.results.source, path, index));
  }
  shards.emplace(index, std::move(shard));
}

std::vector<std::string> gaps_in(const Shards& shards) {
  std::vector<std::string> gaps;
  const int count = shards.begin()->second.context.value("/shard/count"_json_pointer,
                                                         static_cast<int>(shards.size()));
  for (int index = 1; index <= count; ++index) {
    const auto shard = shards.find(index);
    if (shard == shards.end()) {
      gaps.push_back(fmt::format("shard {}/{} is missing", index, count));
    } else if (shard->second.context.at("complete") != true) {
      gaps.push_back(shard->second.results.source + " is unfinished");
    }
  }
  return gaps;
}

json merged_rows(const Shards& shards) {
  std::map<std::string, std::string> owners;
  std::multimap<int, const json*> in_order;
  for (const auto& [index, shard] : shards) {
    for (const CaseResult& one : shard.results.cases) {
      if (const auto [owner, is_new] = owners.emplace(one.name, shard.results.source); !is_new) {
        throw InputError(fmt::format("{} and {} come from different runs: both hold {}",
                                     owner->second, shard.results.source, one.name));
      }
    }
    for (const json& row : shard.rows) in_order.emplace(row.at("family_index").get<int>(), &row);
  }
  json rows = json::array();
  for (const auto& [place, row] : in_order) rows.push_back(*row);
  return rows;
}

json merged_context(const Shards& shards, const json& rows) {
  json context = shards.begin()->second.context;
  context.erase("shard");
  context["cases"] = context["calibration"] = json::array();
  std::set<std::string> named;
  const auto add_case = [&](const json& name) {
    if (named.insert(name.get<std::string>()).second) context["cases"].push_back(name);
  };
  for (const json& row : rows) add_case(row.at("name"));

  std::set<int> threads;
  std::set<std::pair<std::string, int>> calibrated;
  for (const auto& [index, shard] : shards) {
    for (const json& name : shard.context.at("cases")) add_case(name);
    for (const json& suite : shard.context.at("suites")) {
      json& suites = context["suites"];
      if (std::find(suites.begin(), suites.end(), suite) == suites.end()) suites.push_back(suite);
    }
    if (shard.context.contains("studies")) context["studies"].update(shard.context["studies"]);
    if (const double load = shard.context.value("other_load", 0.0);
        load > context.value("other_load", 0.0)) {
      context["other_load"] = load;
    }
    for (const json& count : shard.context.at("threads")) threads.insert(count.get<int>());
    for (const json& entry : shard.context.at("calibration")) {
      if (calibrated.emplace(entry.value("device", "cpu"), entry.at("threads").get<int>()).second) {
        context["calibration"].push_back(entry);
      }
    }
    json origin = {{"index", index}};
    for (const char* key : {"host_name", "date", "machine", "build", "calibration", "cases"}) {
      origin[key] = shard.context.at(key);
    }
    context["shards"].push_back(origin);
  }
  context["threads"] = threads;
  return context;
}

}  // namespace

std::string merge_shards(const std::vector<std::string>& paths, const MergeOptions& options) {
  if (paths.empty()) throw InputError("there are no shards to merge");
  try {
    Shards shards;
    for (const std::string& path : paths) add_shard(path, options.force, shards);
    const std::vector<std::string> gaps = gaps_in(shards);
    if (!gaps.empty() && !options.partial) {
      throw InputError(fmt::format("{}. Finish the run with bench --resume, or pass --partial",
                                   fmt::join(gaps, "; ")));
    }
    std::set<std::string> warnings;
    std::vector<json> suites;
    for (const auto& [index, shard] : shards) {
      for (const json& warning : shard.warnings) warnings.insert(warning.get<std::string>());
      suites.push_back(shard.rows);
    }
    const bool are_shards = shards.begin()->second.context.contains("shard");
    const json rows = are_shards ? merged_rows(shards) : pooled_rows(suites, warnings);
    json context = merged_context(shards, rows);
    context["complete"] = gaps.empty();
    return json_text({{"context", context},
                      {"benchmarks", rows},
                      {"fits", bench::fit_scaling(rows)},
                      {"warnings", warnings}});
  } catch (const json::exception& error) {
    throw InputError(
        fmt::format("one of {} is damaged: {}", fmt::join(paths, ", "), plain_cause(error.what())));
  }
}

}  // namespace fastalign::compare
