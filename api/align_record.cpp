#include "api/align_run.hpp"

#include "kernels/runtime/runtime.hpp"
#include "pipeline/problem/arcs.hpp"
#include "pipeline/problem/categories.hpp"
#include "pipeline/problem/holdout.hpp"
#include "support/json_text.hpp"
#include "support/memory_limit.hpp"
#include "support/text/numbers.hpp"

#include <nlohmann/json.hpp>

namespace fastalign {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kAlignSchema = 1;

Json scores_json(const TieScores& scores) {
  Json json;
  for (const auto& [suffix, rule] : {std::pair{"", scores.expected},
                                     {"_best_ties", scores.best},
                                     {"_worst_ties", scores.worst}}) {
    json[std::string("hits_at_1") + suffix] = rule.hits_at_1;
    json[std::string("hits_at_10") + suffix] = rule.hits_at_10;
    json[std::string("mrr") + suffix] = rule.mrr;
  }
  return json;
}

Json metrics_json(const Assessment& quality) {
  if (!quality.metrics) return nullptr;
  Json json = scores_json(quality.metrics->forward);
  if (quality.candidate_recall) json["candidate_recall"] = *quality.candidate_recall;
  json["reverse"] = scores_json(quality.metrics->reverse);
  return json;
}

Json problem_json(const AlignRun& run) {
  Json json{{"name", run.name}};
  json.update(sizes_json(run.problem));
  if (const Alignment& result = *run.alignment; result.classes1 > 0) {
    json.update({{"classes1", result.classes1}, {"classes2", result.classes2}});
  }
  json.update({{"twins1", run.twins[0]},
               {"twins2", run.twins[1]},
               {"from_structure", run.alignment->attempts.back().uses_structure},
               {"prior_scores", run.problem.prior.size()},
               {"added_anchors", run.alignment->added_anchors.size()}});
  json.update({{"split", run.drew_anchors ? "random" : "fixed"}, {"seed", run.settings.seed}});
  return json;
}

Json config_json(const AlignRun& run) {
  const Variant& variant = run.settings.variant;
  Json json;
  for (const Axis& axis : kernel_axes()) {
    const std::string text = axis.text_of(variant);
    const std::optional<std::int64_t> count = parse_integer(text);
    json[axis.name] = axis.field.is_switch ? Json(axis.field.get(variant) != 0)
                      : count              ? Json(*count)
                                           : Json(text);
  }
  json.update({{"compressed", run.alignment->is_compressed},
               {"stored_precision", name_of(run.alignment->precision)},
               {"threads", run.settings.threads},
               {"ranks", rank_count(run.settings.variant.network)},
               {"simd_target", kernel_libraries().simd_target}});
  for (const TuningParameter& parameter : tuning_parameters())
    json.erase(std::string(parameter.name));
  for (const TuningParameter& parameter : parameters_in(run.tuning.tuning)) {
    json[std::string(parameter.name)] = run.tuning.tuning.*parameter.field;
  }
  if (variant.candidates > 0) json["solver_width"] = nullptr;
  json["block_width_source"] = run.tuning.source;
  return json;
}

Json parameters_json(const AlignRun& run) {
  Json json{{"preset", run.settings.preset.value_or("default")}};
  Parameters used = run.parameters;
  used.schedule = schedule_of(used);
  used.edges = run.alignment->plan.edges();
  if (used.schedule == Schedule::automatic) {
    used.outer = run.alignment->attempts.back().iterations;
    used.refine = run.alignment->attempts.back().round;
  }
  for (const ModelParameter& row : model_parameters()) {
    const double value = row.field.get(used);
    json[row.name] = !row.words.empty()  ? Json(row.text_of(used))
                     : row.field.is_real ? Json(value)
                                         : Json(static_cast<int>(value));
  }
  return json;
}

Json attempts_json(const std::vector<Attempt>& attempts) {
  Json list = Json::array();
  for (const Attempt& attempt : attempts) {
    list.push_back({{"by", name_of(attempt)},
                    {"edges", name_of(attempt.edges)},
                    {"round", attempt.round},
                    {"added_anchors", attempt.added_anchors},
                    {"iterations", attempt.iterations},
                    {"overlap", attempt.overlap ? Json(*attempt.overlap) : Json()},
                    {"kept", &attempt == &attempts.back()}});
  }
  return list;
}

Json node_json(const Graph& graph, Index node, NodeNames names) {
  return names == NodeNames::labels ? Json(graph.label(node)) : Json(node);
}

Json nodes_json(const Graph& graph, const std::vector<Index>& nodes, NodeNames names) {
  Json list = Json::array();
  for (const Index node : nodes) list.push_back(node_json(graph, node, names));
  return list;
}

Json matching_json(const AlignRun& run, NodeNames names) {
  if (!run.quality.matching) return nullptr;
  const auto& [pairs, unmatched, conserved, accuracy] = *run.quality.matching;
  Json object = {{"pairs", pairs},
                 {"conserved_edges", conserved.count},
                 {"edge_correctness", conserved.edge_correctness},
                 {"s3", conserved.s3},
                 {"accuracy", accuracy ? Json(*accuracy) : Json()},
                 {"unmatched1", nodes_json(run.problem.graph1, unmatched.nodes1, names)},
                 {"unmatched2", nodes_json(run.problem.graph2, unmatched.nodes2, names)}};
  if (run.kept.accuracy) object["accuracy_of_kept"] = *run.kept.accuracy;
  return object;
}

Json holdout_json(const AlignRun& run, NodeNames names) {
  if (!run.quality.holdout) return nullptr;
  const HoldoutScores& holdout = *run.quality.holdout;
  Json json{{"share", run.settings.holdout.value_or(0)}, {"pairs", holdout.hidden.size()}};
  const auto add = [&](const std::string& name, std::optional<double> share) {
    const ConfidenceInterval interval =
        confidence_interval(share.value_or(0), holdout.hidden.size());
    json[name] = share ? Json(*share) : Json();
    json[name + "_interval"] = share ? Json::array({interval.low, interval.high}) : Json();
  };
  add("hits_at_1", holdout.scores.hits_at_1);
  add("hits_at_10", holdout.scores.hits_at_10);
  add("one_to_one_accuracy", holdout.matching_accuracy);
  json["mrr"] = holdout.scores.mrr;
  for (const auto& [low, high, pairs, accuracy] : holdout.bands) {
    const ConfidenceInterval interval = confidence_interval(accuracy.value_or(0), pairs);
    json["bands"].push_back(
        {{"low", low},
         {"high", high},
         {"pairs", pairs},
         {"accuracy", accuracy ? Json(*accuracy) : Json()},
         {"accuracy_interval", accuracy ? Json::array({interval.low, interval.high}) : Json()}});
  }
  const Problem& problem = run.problem;
  Json& hidden = json["hidden"];
  for (const auto [i, j] : holdout.hidden) {
    hidden.push_back(
        Json::array({node_json(problem.graph1, i, names), node_json(problem.graph2, j, names)}));
  }
  return json;
}

}  // namespace

Json sizes_json(const Problem& problem) {
  return {{"n1", problem.graph1.nodes()},
          {"n2", problem.graph2.nodes()},
          {"edges1", problem.graph1.edges()},
          {"edges2", problem.graph2.edges()},
          {"attributes", one_hot_width(problem.graph1.attributes)},
          {"anchors", distinct(problem.anchors).size()},
          {"test_pairs", test_pairs(problem).size()}};
}

Json steps_json(const Alignment& alignment) {
  Json steps = Json::array();
  for (const auto& [name, seconds, bytes, flops] : alignment.steps) {
    steps.push_back({{"name", name}, {"seconds", seconds}, {"bytes", bytes}, {"flops", flops}});
  }
  return steps;
}

std::string record_of(const AlignRun& run, NodeNames names) {
  const PhaseSeconds& seconds = run.alignment->seconds;
  Json warnings = Json::array();
  for (const std::string& note : run.notes) {
    if (starts_with(note, "warning:")) warnings.push_back(note);
  }
  for (const std::string& warning : run.warnings) warnings.push_back(warning);
  const Json json{
      {"schema", kAlignSchema},
      {"kind", "align"},
      {"version", FASTALIGN_VERSION},
      {"approximate", run.settings.variant.candidates > 0},
      {"problem", problem_json(run)},
      {"config", config_json(run)},
      {"parameters", parameters_json(run)},
      {"attempts", attempts_json(run.alignment->attempts)},
      {"seconds",
       {{"total", seconds.total},
        {"fixed_cost", seconds.fixed_cost},
        {"cost_update", seconds.cost_update},
        {"sinkhorn", seconds.sinkhorn}}},
      {"steps", steps_json(*run.alignment)},
      {"communication",
       {{"seconds", run.traffic.seconds}, {"bytes", static_cast<std::int64_t>(run.traffic.bytes)}}},
      {"peak_rss_bytes", static_cast<std::int64_t>(run.peak_rss_bytes)},
      {"huge_page_bytes", static_cast<std::int64_t>(bytes_in_huge_pages())},
      {"changes", run.alignment->changes},
      {"marginal_error",
       {{"rows", run.quality.marginal_error.rows},
        {"columns", run.quality.marginal_error.columns}}},
      {"metrics", metrics_json(run.quality)},
      {"min_score", run.settings.min_score},
      {"one_to_one", matching_json(run, names)},
      {"holdout", holdout_json(run, names)},
      {"caveats", run.caveats},
      {"warnings", warnings},
      {"input_notes", run.notes}};
  return json_text(json, 2);
}

}  // namespace fastalign
