#include "pipeline/matches/matching.hpp"
#include "pipeline/problem/holdout.hpp"
#include "support/errors.hpp"
#include "support/random.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace fastalign {
namespace {

using Pairs = std::vector<NodePair>;

template <class Entry>
Plan plan_of(Index rows, Index cols, const Entry& entry) {
  std::vector<double> entries;
  for (Index i = 0; i < rows; ++i) {
    for (Index j = 0; j < cols; ++j) entries.push_back(entry(i, j));
  }
  return {rows, cols, entries};
}

Pairs pairs_of(const std::vector<Match>& matches) {
  Pairs pairs;
  for (const Match& match : matches) pairs.push_back({match.node1, match.node2});
  return pairs;
}

void expect_complete(const std::vector<Match>& matching, const Plan& plan) {
  std::set<Index> rows;
  std::set<Index> columns;
  for (const Match& match : matching) {
    rows.insert(match.node1);
    columns.insert(match.node2);
  }
  const size_t pairs = std::min(plan.rows(), plan.cols());
  EXPECT_EQ(matching.size(), pairs);
  EXPECT_EQ(rows.size(), pairs);
  EXPECT_EQ(columns.size(), pairs);
}

TEST(TopMatches, AreSharesOfTheirRowWithTiesInNodeOrder) {
  const Plan plan(2, 3, {1, 6, 1, 0, 0, 0});
  const std::vector<Match> matches = top_matches(plan, 2);
  EXPECT_EQ(pairs_of(matches), (Pairs{{0, 1}, {0, 0}, {1, 0}, {1, 1}}));
  EXPECT_EQ(matches[0].score, 0.75);
  EXPECT_EQ(matches[1].rank, 2);
  EXPECT_EQ(matches[2].score, 0);
  EXPECT_EQ(pairs_of(top_matches(plan, 99, 1, 2)), (Pairs{{1, 0}, {1, 1}, {1, 2}}));
  EXPECT_THROW(top_matches(plan, 0), InputError);
  EXPECT_THROW(top_matches(plan, 1, 1, 3), InputError);
  EXPECT_THROW(top_matches(Plan(1, 2, {1, std::nan("")}), 1), std::runtime_error);
}

TEST(OneToOne, KeepsTheAnchorsAgainstThePlan) {
  const Plan plan(2, 2, {9, 1, 1, 3});
  EXPECT_EQ(pairs_of(one_to_one(plan, {})), (Pairs{{0, 0}, {1, 1}}));
  const std::vector<Match> matching = one_to_one(plan, {{0, 1}, {0, 1}});
  EXPECT_EQ(pairs_of(matching), (Pairs{{0, 1}, {1, 0}}));
  EXPECT_EQ(matching[0].score, 0.1);
  EXPECT_EQ(matching[1].score, 0.25);
  EXPECT_EQ(one_to_one(Plan(2, 1, {1, 1}), {{1, 0}}).size(), 1);
  EXPECT_THROW(one_to_one(plan, {{0, 1}, {1, 1}}), InputError);
  EXPECT_THROW(one_to_one(plan, {{0, 2}}), InputError);
  EXPECT_THROW(one_to_one(Plan(1, 2, {1, std::nan("")}), {}), std::runtime_error);
}

/// Computes the greedy one-to-one matching naively, by sorting every entry of the plan.
Pairs greedy_pairs(const Plan& plan) {
  std::vector<Match> all = top_matches(plan, plan.cols());
  std::sort(all.begin(), all.end(),
            [](const Match& a, const Match& b) { return a.score > b.score; });
  std::vector<bool> taken1(plan.rows());
  std::vector<bool> taken2(plan.cols());
  Pairs pairs;
  for (const Match& match : all) {
    if (taken1[match.node1] || taken2[match.node2]) continue;
    taken1[match.node1] = taken2[match.node2] = true;
    pairs.push_back({match.node1, match.node2});
  }
  return distinct(pairs);
}

TEST(OneToOne, TakesTheBestFreePairFirstThoughRowsLoseTheirLists) {
  Random random(1);
  for (const auto& [rows, cols] : {std::pair{200, 200}, {230, 90}, {90, 230}}) {
    // With little noise, all rows have their largest entries in the same columns.
    for (const double noise : {1e-3, 20.0, 1e6}) {
      const Plan plan =
          plan_of(rows, cols, [&](Index, Index j) { return j + noise * random.fraction(); });
      EXPECT_EQ(pairs_of(one_to_one(plan, {})), greedy_pairs(plan)) << rows << ' ' << noise;
    }
  }
}

TEST(OneToOne, IsCompleteWhereAllRowsWantTheSameColumns) {
  for (const auto& [rows, cols] : {std::pair{400, 400}, {450, 300}, {300, 450}, {1, 5}, {5, 1}}) {
    for (const Plan& plan : {plan_of(rows, cols, [](Index, Index) { return 0.0; }),
                             plan_of(rows, cols, [](Index, Index) { return 1.0; }),
                             plan_of(rows, cols, [](Index, Index j) { return 1.0 + j; })}) {
      expect_complete(one_to_one(plan, {}), plan);
    }
  }
}

TEST(OneToOne, LearnsNothingFromTheOrderOfTwins) {
  const Plan plan = plan_of(600, 600, [](Index i, Index j) { return i / 3 == j / 3 ? 1.0 : 0.0; });
  const std::vector<Match> matching = one_to_one(plan, {});
  expect_complete(matching, plan);
  Pairs same_place;
  for (const Match& match : matching) {
    EXPECT_EQ(match.node1 / 3, match.node2 / 3);
    same_place.push_back({match.node1, match.node1});
  }
  // Random matching gets a third right, with a standard deviation of 0.024.
  EXPECT_NEAR(matching_accuracy(matching, same_place), 1.0 / 3, 0.1);
  EXPECT_EQ(pairs_of(one_to_one(plan, {})), pairs_of(matching));
}

TEST(ConservedEdges, LeaveOutSelfLoopsAndEdgesOfUnmatchedNodes) {
  // Graph 1 is the path 0-1-2-3-4, and graph 2 is the triangle 1-2-3 with node 0 isolated. Each has
  // one self-loop.
  const Problem problem{make_graph(5, {{0, 1}, {1, 2, 7}, {2, 3}, {3, 4}, {0, 0}}),
                        make_graph(4, {{3, 2}, {2, 1}, {1, 3}, {3, 3}}),
                        {},
                        {}};
  const std::vector<Match> matching{{0, 3}, {1, 2}, {2, 1}, {3, 0}};
  const ConservedEdges conserved = conserved_edges(problem, matching);
  EXPECT_EQ(conserved.count, 2);
  EXPECT_EQ(conserved.edge_correctness, 2.0 / 4);
  EXPECT_EQ(conserved.s3, 2.0 / (3 + 3 - 2));
  EXPECT_EQ(conserved_edges(problem, {{0, 3}, {1, 2}}).s3, 1);
  EXPECT_EQ(unmatched_nodes(problem, matching).nodes1, std::vector<Index>{4});
  EXPECT_TRUE(unmatched_nodes(problem, matching).nodes2.empty());
  EXPECT_EQ(matching_accuracy(matching, {{0, 3}, {1, 1}, {4, 0}, {3, 0}}), 0.5);
  EXPECT_TRUE(std::isnan(conserved_edges(problem, {}).s3));
  EXPECT_THROW(conserved_edges(problem, {{0, 3}, {1, 3}}), InputError);
  EXPECT_THROW(conserved_edges(problem, {{0, 4}}), InputError);
}

Problem anchored(Index anchors) {
  Problem problem{make_graph(100, {}), make_graph(100, {}), {}, {}};
  for (Index node = 0; node < anchors; ++node) problem.anchors.push_back({node, 99 - node});
  return problem;
}

TEST(Holdout, MovesASeededShareOfTheAnchorsToTheTestPairs) {
  Problem problem = anchored(100);
  // Every anchor is listed twice, to check that no copy of a held-out anchor stays behind.
  const Pairs all = problem.anchors;
  problem.anchors.insert(problem.anchors.end(), all.rbegin(), all.rend());
  const Pairs hidden = hold_out(problem, 0.29, 1);
  EXPECT_EQ(hidden.size(), 29);
  EXPECT_EQ(problem.anchors.size(), 71);
  EXPECT_EQ(test_pairs(problem), hidden);
  for (const std::uint64_t seed : {1, 2}) {
    Problem again = anchored(100);
    EXPECT_EQ(hold_out(again, 0.29, seed) == hidden, seed == 1);
  }
}

TEST(Holdout, HidesAtLeastOneAndLeavesSomethingToAlignFrom) {
  Problem problem = anchored(2);
  for (const double share : {0.0, -0.1, 1.0, 20.0, std::nan("")}) {
    EXPECT_THROW(hold_out(problem, share, 0), InputError) << share;
  }
  EXPECT_EQ(hold_out(problem, 0.01, 0).size(), 1);
  EXPECT_THROW(hold_out(problem, 0.01, 0), InputError);
  EXPECT_EQ(problem.anchors.size(), 1);
  problem.graph1.attributes = problem.graph2.attributes = {1, std::vector<double>(100, 1)};
  EXPECT_EQ(hold_out(problem, 1, 0).size(), 1);
  EXPECT_THROW(hold_out(problem, 1, 0), InputError);
}

TEST(Holdout, IntervalsAreWilsons) {
  // With all n trials right, Wilson's lower bound is n / (n + 1.96²). With none right, the upper
  // bound is 1 minus that.
  EXPECT_NEAR(confidence_interval(1, 4).low, 4 / (4 + 3.8415), 1e-4);
  EXPECT_NEAR(confidence_interval(0, 20).high, 1 - 20 / (20 + 3.8415), 1e-4);
  EXPECT_EQ(confidence_interval(1, 4).high, 1);
  EXPECT_EQ(confidence_interval(0, 20).low, 0);
  EXPECT_NEAR(confidence_interval(0.8, 10).low, 0.4902, 1e-4);
  EXPECT_NEAR(confidence_interval(0.8, 10).high, 0.9433, 1e-4);
}

}  // namespace
}  // namespace fastalign
