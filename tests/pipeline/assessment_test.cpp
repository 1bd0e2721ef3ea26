#include "pipeline/problems.hpp"

#include "pipeline/align.hpp"
#include "pipeline/assessment.hpp"

#include <gtest/gtest.h>

namespace fastalign::testing {
namespace {

/// Returns a problem of two four-node paths, with one anchor and three test pairs.
Problem paths() {
  const Graph path = make_graph(4, {{0, 1}, {1, 2}, {2, 3}});
  return {path, path, {{0, 0}}, {{0, 0}, {1, 1}, {2, 2}, {3, 3}}};
}

/// Returns a plan that ranks the true matches of nodes 2 and 3 second, and the others first.
Plan swapping_the_last_two() { return {4, 4, {9, 0, 0, 0, 0, 9, 0, 0, 0, 0, 1, 8, 0, 0, 8, 1}}; }

TEST(Assessment, ScoresTheHiddenAnchorsApartFromTheTestPairs) {
  const Problem problem = paths();
  const Plan plan = swapping_the_last_two();
  const std::vector<Match> matching = one_to_one(plan, problem.anchors);
  const Assessment quality = assess(problem, plan, {{1, 1}, {2, 2}}, &matching);
  EXPECT_EQ(quality.test_pairs, 3);
  EXPECT_DOUBLE_EQ(quality.metrics.value_or(Metrics{}).forward.expected.mrr, 2.0 / 3);
  const HoldoutScores holdout = quality.holdout.value_or(HoldoutScores{});
  EXPECT_DOUBLE_EQ(holdout.scores.mrr, 0.75);
  EXPECT_EQ(holdout.matching_accuracy, 0.5);
  const MatchingScores matched = quality.matching.value_or(MatchingScores{});
  EXPECT_EQ(matched.pairs, 4);
  EXPECT_EQ(matched.conserved.count, 2);
  EXPECT_EQ(matched.accuracy, 1.0 / 3);
}

TEST(Assessment, LeavesOutWhatCannotBeMeasured) {
  Problem problem = paths();
  const Plan plan = swapping_the_last_two();
  const Assessment ranked = assess(problem, plan, {}, nullptr);
  EXPECT_FALSE(ranked.matching || ranked.holdout || ranked.candidate_recall);

  problem.truth.clear();
  const std::vector<Match> matching = one_to_one(plan, problem.anchors);
  const Assessment matched = assess(problem, plan, {}, &matching);
  EXPECT_FALSE(matched.metrics);
  EXPECT_TRUE(matched.matching && !matched.matching->accuracy);
}

TEST(Assessment, GivesTheRecallOfASparsePlan) {
  Configuration sparse;
  sparse.candidates = 4;
  Problem problem = awkward_problem(20, 20, 1);
  problem.anchors = {{0, 0}};
  problem.truth.clear();
  for (Index j = 0; j < 20; ++j) problem.truth.push_back({1, j});
  const Plan plan = align(problem, {}, sparse).plan;
  EXPECT_EQ(assess(problem, plan, {}, nullptr).candidate_recall, 4.0 / 20);
}

}  // namespace
}  // namespace fastalign::testing
