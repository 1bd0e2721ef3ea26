#include "experiments/bench/output/rows.hpp"

#include "experiments/bench/cases/study.hpp"
#include "experiments/bench/output/text.hpp"
#include "experiments/data/catalogue.hpp"
#include "pipeline/matches/matching.hpp"
#include "support/files/base_names.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace fastalign::bench {
namespace {

using nlohmann::json;

void label_problem(json& problem, const ProblemSource& source) {
  problem["label"] = label_of(source);
  problem["split"] = depends_on_seed(source) ? "random" : "fixed";
  problem["seed"] = source.seed;
  if (source.is_own()) problem["digest"] = source.own.digest;
  if (source.dataset.empty()) return;
  const Dataset& dataset = find_dataset(source.dataset);
  if (!dataset.stand_in.empty()) problem["stand_in"] = dataset.stand_in;
  if (dataset.chose_defaults) problem["chose_defaults"] = true;
}

/// Removes folder names from the paths in the JSON that describes another aligner. The aligner's
/// settings are left unchanged, since --resume compares them.
json without_folders_in(json peer) {
  for (json& word : peer["command"]) word = argument_without_folders(word);
  for (json& fact : peer["about"]) {
    if (fact.is_string()) fact = without_folders(fact);
  }
  return peer;
}

void add_rates(json& row, const Case& benchmark, double bytes_per_second) {
  const double seconds = row.at("real_time");
  row["gb_per_second"] = row.at("bytes").get<double>() / seconds / 1e9;
  row["gflop_per_second"] = row.at("flops").get<double>() / seconds / 1e9;
  if (bytes_per_second > 0 && benchmark.width == 0 && !benchmark.problem.own.is_matrix) {
    const double pairs = row["problem"]["n1"].get<double>() * row["problem"]["n2"].get<double>();
    row["passes"] = seconds * bytes_per_second / (sizeof(float) * pairs);
  }
}

}  // namespace

json rows_of(const Case& benchmark, const json& reply, double bytes_per_second,
             const std::string& time_unit) {
  json unmeasured{{"iterations", 0}, {"real_time", 0}, {"cpu_time", 0}};
  for (const char* key : {"exceeded", "over_budget"}) {
    if (reply.contains(key)) unmeasured[key] = reply[key];
  }
  if (reply.contains("error")) {
    unmeasured.update(
        {{"error_occurred", true}, {"error_message", without_folders(reply["error"])}});
  }
  if (reply.contains("skipped")) unmeasured["skipped"] = without_folders(reply["skipped"]);
  json rows = reply.value("rows", json::array({unmeasured}));
  for (size_t index = 0; index < rows.size(); ++index) {
    json& row = rows[index];
    row["problem"] = reply.value("problem", json::object());
    label_row(row, benchmark);
    if (reply.contains("peer")) row["peer"] = without_folders_in(reply["peer"]);
    if (is_measured(row) && !benchmark.is_peer()) add_rates(row, benchmark, bytes_per_second);
    row["repetitions"] = rows.size();
    row["repetition_index"] = index;
    row["time_unit"] = time_unit;
    for (const char* key : {"real_time", "cpu_time"}) {
      row[key] = row[key].get<double>() * units_per_second(time_unit);
    }
  }
  return rows;
}

json scores_of(const Metrics& metrics) {
  const Scores& scores = metrics.forward.expected;
  const auto both = [&](Scores TieScores::*rule, double Scores::*score) {
    return (metrics.forward.*rule.*score + metrics.reverse.*rule.*score) / 2;
  };
  return {{"hits_at_1", scores.hits_at_1},
          {"hits_at_10", scores.hits_at_10},
          {"mrr", scores.mrr},
          {"mrr_best_ties", metrics.forward.best.mrr},
          {"mrr_worst_ties", metrics.forward.worst.mrr},
          {"mrr_reverse", metrics.reverse.expected.mrr},
          {"mrr_both_ways", both(&TieScores::expected, &Scores::mrr)},
          {"mrr_both_ways_best_ties", both(&TieScores::best, &Scores::mrr)},
          {"hits_at_10_both_ways", both(&TieScores::expected, &Scores::hits_at_10)},
          {"hits_at_10_both_ways_best_ties", both(&TieScores::best, &Scores::hits_at_10)}};
}

json matching_scores_of(const Problem& problem, const Plan& plan, bool is_ours) {
  if (!problem.anchors.empty() || problem.truth.empty()) return json::object();
  const std::vector<Match> matching =
      is_ours ? one_to_one_matching(problem, plan) : one_to_one(plan, {});
  return {{"one_to_one_accuracy", matching_accuracy(matching, test_pairs(problem))}};
}

json out_of_time(double cap_seconds) {
  return {{"skipped", fmt::format("it ran past --timeout {:g}", cap_seconds)},
          {"exceeded", {{"resource", "time"}, {"limit", cap_seconds}}}};
}

json out_of_memory(double cap_bytes) {
  return {{"skipped", fmt::format("it needs more than --memory-cap {:.3g}", cap_bytes / 1e9)},
          {"exceeded", {{"resource", "memory"}, {"limit", cap_bytes}}}};
}

void label_row(json& row, const Case& benchmark) {
  row["name"] = row["run_name"] = name_of(benchmark);
  row["run_type"] = "iteration";
  row["family_index"] = benchmark.index;
  row["per_family_instance_index"] = 0;
  row["threads"] = benchmark.threads;
  row["kind"] = benchmark.is_alignment() ? "align" : "kernel";
  if (benchmark.is_peer()) row["kind"] = "peer";
  if (benchmark.variant.candidates > 0) row["approximate"] = true;
  if (benchmark.settles_claim) row["settles_claim"] = true;
  row["suites"] = benchmark.suites;
  row["studies"] = benchmark.studies;
  for (const CaseAxis& axis : axes_of(benchmark)) {
    row["axes"][axis.name] = axis.is_number ? json::parse(axis.value) : json(axis.value);
  }
  label_problem(row["problem"], benchmark.problem);
  const int rung = rung_of(benchmark);
  // Node attributes can rule out 16-bit storage (compression) once the problem is loaded. A result
  // counts as a step of the ablation only if it used the storage that the step calls for.
  const bool is_on_its_rung =
      !row.contains("steps") || row.contains("compressed") == is_compressed(benchmark);
  if (rung >= 0 && is_on_its_rung && benchmark.is_in("ablation") &&
      benchmark.variant.candidates == 0) {
    row["rung"] = {{"index", rung}, {"label", kRungs.at(rung).label}};
  }
  if ((benchmark.is_in("accuracy") || benchmark.is_in("peers")) &&
      !benchmark.problem.redraws_anchors()) {
    const json paper = paper_figures(benchmark.problem.dataset);
    if (!paper.is_null()) row["paper"] = paper;
  }
}

bool is_measured(const json& row) {
  return !row.contains("skipped") && !row.contains("error_occurred");
}

double seconds_of(const json& row) {
  return row.at("real_time").get<double>() / units_per_second(row.at("time_unit"));
}

bool is_in_study(const json& row, const std::string& study) {
  const auto studies = row.find("studies");
  return studies != row.end() &&
         std::find(studies->begin(), studies->end(), study) != studies->end();
}

}  // namespace fastalign::bench
