#include <fastalign/pipeline/metrics/assessment.hpp>

namespace fastalign {

Assessment assess(const Problem& problem, const Plan& plan, const std::vector<NodePair>& hidden,
                  const std::vector<Match>* matching) {
  const auto accuracy_on = [&](const std::vector<NodePair>& pairs) -> std::optional<double> {
    if (matching == nullptr || pairs.empty()) return {};
    return matching_accuracy(*matching, pairs);
  };
  const std::vector<NodePair> pairs = test_pairs(problem);
  Assessment assessment;
  assessment.marginal_error = marginal_error(plan);
  assessment.test_pairs = pairs.size();
  if (!pairs.empty()) {
    assessment.metrics = evaluate(plan, pairs);
    if (plan.sparse() != nullptr) assessment.candidate_recall = candidate_recall(plan, pairs);
  }
  if (!hidden.empty()) {
    assessment.holdout = {hidden, evaluate(plan, hidden).forward.expected, accuracy_on(hidden)};
  }
  if (matching != nullptr) {
    assessment.matching = {matching->size(), unmatched_nodes(problem, *matching),
                           conserved_edges(problem, *matching), accuracy_on(pairs)};
  }
  return assessment;
}

}  // namespace fastalign
