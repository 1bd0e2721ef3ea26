#include "pipeline/assessment.hpp"

#include <algorithm>
#include <iterator>

namespace fastalign {
namespace {

std::optional<double> accuracy_on(const std::vector<NodePair>& pairs,
                                  const std::vector<Match>* matching) {
  if (matching == nullptr || pairs.empty()) return {};
  return matching_accuracy(*matching, pairs);
}

std::vector<ScoreBand> score_bands(const Plan& plan, const std::vector<NodePair>& hidden,
                                   const std::vector<Match>* matching) {
  std::vector<double> score_of(plan.rows());
  for (const Match& match : matching != nullptr ? *matching : top_matches(plan, 1)) {
    score_of[match.node1] = match.score;
  }
  std::vector<ScoreBand> bands;
  double high = 1;
  for (const double low : {0.99, 0.9, 0.5, 0.0}) {
    std::vector<NodePair> pairs;
    std::copy_if(hidden.begin(), hidden.end(), std::back_inserter(pairs), [&](NodePair pair) {
      return score_of[pair.node1] >= low && (score_of[pair.node1] < high || bands.empty());
    });
    bands.push_back({low, high, pairs.size(), accuracy_on(pairs, matching)});
    if (matching == nullptr && !pairs.empty()) {
      bands.back().accuracy = evaluate(plan, pairs).forward.expected.hits_at_1;
    }
    high = low;
  }
  return bands;
}

}  // namespace

MatchingScores assess_matching(const Problem& problem, const std::vector<Match>& matching) {
  return {matching.size(), unmatched_nodes(problem, matching), conserved_edges(problem, matching),
          accuracy_on(test_pairs(problem), &matching)};
}

ScoreBand assess_kept(const Problem& problem, const std::vector<Match>& kept, double min_score) {
  std::vector<bool> is_matched(problem.graph1.nodes());
  for (const Match& match : kept) is_matched[match.node1] = true;
  std::vector<NodePair> pairs = test_pairs(problem);
  const auto is_left_out = [&](NodePair pair) { return !is_matched[pair.node1]; };
  pairs.erase(std::remove_if(pairs.begin(), pairs.end(), is_left_out), pairs.end());
  return {min_score, 1, pairs.size(), accuracy_on(pairs, &kept)};
}

Assessment assess(const Problem& problem, const Plan& plan, const std::vector<NodePair>& hidden,
                  const std::vector<Match>* matching) {
  const std::vector<NodePair> pairs = test_pairs(problem);
  Assessment assessment;
  assessment.marginal_error = marginal_error(plan);
  assessment.test_pairs = pairs.size();
  if (!pairs.empty()) {
    assessment.metrics = evaluate(plan, pairs);
    if (plan.sparse() != nullptr) assessment.candidate_recall = candidate_recall(plan, pairs);
  }
  if (!hidden.empty()) {
    assessment.holdout = {hidden, evaluate(plan, hidden).forward.expected,
                          accuracy_on(hidden, matching), score_bands(plan, hidden, matching)};
  }
  if (matching != nullptr) assessment.matching = assess_matching(problem, *matching);
  return assessment;
}

}  // namespace fastalign
