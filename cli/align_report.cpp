#include "align_report.hpp"

#include <fastalign/kernels/runtime/runtime.hpp>
#include <fastalign/pipeline/problem/holdout.hpp>

#include <nlohmann/json.hpp>

namespace fastalign::cli {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kSchema = 1;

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

Json problem_json(const AlignReport& report) {
  const Problem& problem = report.input.problem;
  return {{"name", report.input.name},
          {"n1", problem.graph1.nodes()},
          {"n2", problem.graph2.nodes()},
          {"edges1", problem.graph1.edges()},
          {"edges2", problem.graph2.edges()},
          {"attributes", problem.graph1.attributes.width},
          {"anchors", problem.anchors.size()},
          {"test_pairs", report.quality.test_pairs},
          {"split", report.input.drew_anchors ? "random" : "fixed"},
          {"seed", report.request.seed}};
}

Json config_json(const AlignReport& report) {
  const Configuration& configuration = report.request.configuration;
  Json json{{"products", name_of(configuration.products)},
            {"fusion", configuration.fusion},
            {"precision", name_of(configuration.precision)},
            {"device", name_of(configuration.device)},
            {"candidates", configuration.candidates > 0 ? Json(configuration.candidates) : "all"},
            {"threads", report.request.threads},
            {"ranks", rank_count()},
            {"simd_target", kernel_libraries().simd_target}};
  for (const TuningParameter& parameter : tuning_parameters()) {
    json[std::string(parameter.name)] = report.tuning.tuning.*parameter.field;
  }
  json["block_width_source"] = report.tuning.source;
  return json;
}

Json parameters_json(const AlignReport& report) {
  const Parameters& p = report.parameters;
  return {{"preset", report.request.model.preset_name()},
          {"alpha", p.alpha},
          {"beta", p.beta},
          {"gamma", p.gamma},
          {"lambda_p", p.lambda_p},
          {"lambda_n", p.lambda_n},
          {"lambda_a", p.lambda_a},
          {"lambda_e", p.lambda_e},
          {"damping", p.damping},
          {"outer", p.outer},
          {"inner", p.inner},
          {"tolerance", p.tolerance},
          {"position_tolerance", p.position_tolerance}};
}

Json labels_json(const Graph& graph, const std::vector<Index>& nodes) {
  Json labels = Json::array();
  for (const Index node : nodes) labels.push_back(graph.label(node));
  return labels;
}

Json matching_json(const AlignReport& report) {
  if (!report.quality.matching) return nullptr;
  const auto& [pairs, unmatched, conserved, accuracy] = *report.quality.matching;
  return {{"pairs", pairs},
          {"conserved_edges", conserved.count},
          {"edge_correctness", conserved.edge_correctness},
          {"s3", conserved.s3},
          {"accuracy", accuracy ? Json(*accuracy) : Json()},
          {"unmatched1", labels_json(report.input.problem.graph1, unmatched.nodes1)},
          {"unmatched2", labels_json(report.input.problem.graph2, unmatched.nodes2)}};
}

Json holdout_json(const AlignReport& report) {
  if (!report.quality.holdout) return nullptr;
  const HoldoutScores& holdout = *report.quality.holdout;
  Json json{{"share", report.request.holdout.value_or(0)}, {"pairs", holdout.hidden.size()}};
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
  const Problem& problem = report.input.problem;
  Json& hidden = json["hidden"];
  for (const auto [i, j] : holdout.hidden) {
    hidden.push_back(Json::array({problem.graph1.label(i), problem.graph2.label(j)}));
  }
  return json;
}

}  // namespace

std::string json_of(const AlignReport& report) {
  const PhaseSeconds& seconds = report.alignment.seconds;
  const bool approximate = report.request.configuration.candidates > 0;
  Json steps = Json::array();
  for (const Step& step : report.alignment.steps) {
    steps.push_back({{"name", step.name},
                     {"seconds", step.seconds},
                     {"bytes", step.bytes},
                     {"flops", step.flops}});
  }
  const Json json{{"schema", kSchema},
                  {"kind", "align"},
                  {"version", FASTALIGN_VERSION},
                  {"approximate", approximate},
                  {"problem", problem_json(report)},
                  {"config", config_json(report)},
                  {"parameters", parameters_json(report)},
                  {"seconds",
                   {{"total", seconds.total},
                    {"fixed_cost", seconds.fixed_cost},
                    {"cost_update", seconds.cost_update},
                    {"sinkhorn", seconds.sinkhorn}}},
                  {"steps", steps},
                  {"communication",
                   {{"seconds", report.traffic.seconds},
                    {"bytes", static_cast<std::int64_t>(report.traffic.bytes)}}},
                  {"peak_rss_bytes", static_cast<std::int64_t>(report.peak_rss_bytes)},
                  {"changes", report.alignment.changes},
                  {"marginal_error",
                   {{"rows", report.quality.marginal_error.rows},
                    {"columns", report.quality.marginal_error.columns}}},
                  {"metrics", metrics_json(report.quality)},
                  {"one_to_one", matching_json(report)},
                  {"holdout", holdout_json(report)},
                  {"caveats", caveats_of(report)},
                  {"input_notes", report.input.notes}};
  // A path need not be UTF-8.
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace fastalign::cli
