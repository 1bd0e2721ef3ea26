// An outcome as Python objects, under the keys of `fastalign align --json`.

#include "binding.hpp"
#include "run.hpp"

#include <fastalign/pipeline/problem/holdout.hpp>

namespace fastalign::python {
namespace {

using namespace nb::literals;

nb::dict to_dict(const TieScores& scores) {
  nb::dict dict;
  for (const auto& [suffix, rule] : {std::pair<std::string, Scores>{"", scores.expected},
                                     {"_best_ties", scores.best},
                                     {"_worst_ties", scores.worst}}) {
    dict[("hits_at_1" + suffix).c_str()] = rule.hits_at_1;
    dict[("hits_at_10" + suffix).c_str()] = rule.hits_at_10;
    dict[("mrr" + suffix).c_str()] = rule.mrr;
  }
  return dict;
}

template <class... Arguments>
nb::object dict_of(Arguments&&... arguments) {
  return nb::handle(reinterpret_cast<PyObject*>(&PyDict_Type))(
      std::forward<Arguments>(arguments)...);
}

nb::object metrics_of(const Assessment& quality) {
  if (!quality.metrics) return nb::none();
  nb::dict dict = to_dict(quality.metrics->forward);
  if (quality.candidate_recall) dict["candidate_recall"] = *quality.candidate_recall;
  dict["reverse"] = to_dict(quality.metrics->reverse);
  return dict;
}

nb::object matching_of(const Assessment& quality) {
  if (!quality.matching) return nb::none();
  const auto& [pairs, unmatched, conserved, accuracy] = *quality.matching;
  return dict_of("pairs"_a = pairs, "conserved_edges"_a = conserved.count,
                 "edge_correctness"_a = conserved.edge_correctness, "s3"_a = conserved.s3,
                 "accuracy"_a = nb::cast(accuracy), "unmatched1"_a = nb::cast(unmatched.nodes1),
                 "unmatched2"_a = nb::cast(unmatched.nodes2));
}

nb::object holdout_of(const Assessment& quality) {
  if (!quality.holdout) return nb::none();
  const HoldoutScores& holdout = *quality.holdout;
  nb::object dict = dict_of("pairs"_a = holdout.hidden.size(), "mrr"_a = holdout.scores.mrr,
                            "hidden"_a = to_array(holdout.hidden));
  const auto add = [&](const std::string& name, std::optional<double> share) {
    const auto [low, high] = confidence_interval(share.value_or(0), holdout.hidden.size());
    dict[name.c_str()] = share;
    dict[(name + "_interval").c_str()] = share ? nb::object(nb::make_tuple(low, high)) : nb::none();
  };
  add("hits_at_1", holdout.scores.hits_at_1);
  add("hits_at_10", holdout.scores.hits_at_10);
  add("one_to_one_accuracy", holdout.matching_accuracy);
  return dict;
}

nb::object sizes_of(const Outcome& outcome, const Problem& problem) {
  return dict_of("n1"_a = problem.graph1.nodes(), "n2"_a = problem.graph2.nodes(),
                 "edges1"_a = problem.graph1.edges(), "edges2"_a = problem.graph2.edges(),
                 "attributes"_a = problem.graph1.attributes.width,
                 "anchors"_a = problem.anchors.size(), "test_pairs"_a = outcome.quality.test_pairs);
}

nb::object plan_of(const Outcome& outcome, const Problem& problem, Precision precision) {
  if (outcome.candidates) {
    const auto& [columns, entries] = *outcome.candidates;
    return nb::make_tuple(to_array(columns, {columns.size()}), to_array(entries, {entries.size()}));
  }
  using Shared = std::shared_ptr<void>;
  const nb::capsule owner(new Shared(outcome.plan),
                          [](void* held) noexcept { delete static_cast<Shared*>(held); });
  const size_t rows = problem.graph1.nodes();
  const size_t cols = problem.graph2.nodes();
  const auto type = precision == Precision::f64 ? nb::dtype<double>() : nb::dtype<float>();
  return nb::cast(nb::ndarray<nb::numpy>(outcome.plan.get(), {rows, cols}, owner, {}, type));
}

}  // namespace

nb::dict record_of(const Outcome& outcome, const Problem& problem, Precision precision) {
  nb::dict record;
  record["plan"] = plan_of(outcome, problem, precision);
  nb::list matches;
  for (const Match& match : outcome.matches) {
    matches.append(nb::make_tuple(match.node1, match.node2, match.rank, match.score));
  }
  record["matches"] = matches;
  record["anchors"] = to_array(problem.anchors);
  record["problem"] = sizes_of(outcome, problem);
  record["metrics"] = metrics_of(outcome.quality);
  record["one_to_one"] = matching_of(outcome.quality);
  record["holdout"] = holdout_of(outcome.quality);
  const PhaseSeconds& seconds = outcome.seconds;
  record["seconds"] =
      dict_of("total"_a = seconds.total, "fixed_cost"_a = seconds.fixed_cost,
              "cost_update"_a = seconds.cost_update, "sinkhorn"_a = seconds.sinkhorn);
  record["changes"] = outcome.changes;
  const MarginalError& error = outcome.quality.marginal_error;
  record["marginal_error"] = dict_of("rows"_a = error.rows, "columns"_a = error.columns);
  record["tuning"] =
      dict_of("threads"_a = outcome.threads, "block_width"_a = outcome.tuning.tuning.block_width,
              "block_width_source"_a = outcome.tuning.source);
  return record;
}

}  // namespace fastalign::python
