// Tests structural features, prior scores, refinement with extra anchors, and the breaking of ties.

#include "pipeline/oracle.hpp"
#include "pipeline/problems.hpp"

#include "kernels/data/sparse_plan.hpp"
#include "pipeline/features/structure.hpp"
#include "pipeline/features/twins.hpp"
#include "pipeline/matches/matching.hpp"
#include "pipeline/metrics/metrics.hpp"
#include "pipeline/model/refinement.hpp"
#include "support/errors.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace fastalign::testing {
namespace {

TEST(Structure, DoesNotDependOnTheOrderOfNodesToTheLastBit) {
  const Problem problem = copies_of(awkward_graph(200, 1));
  const Attributes first = structure_attributes(problem.graph1);
  const Attributes second = structure_attributes(problem.graph2);
  for (const auto [i, j] : problem.truth) {
    for (Index k = 0; k < kStructureWidth; ++k) {
      ASSERT_EQ(first.values[i * kStructureWidth + k], second.values[j * kStructureWidth + k]);
    }
  }
}

TEST(Structure, GetsMoreIterationsOnTheFixedSchedule) {
  Problem problem = copies_of(awkward_graph(60, 2));
  EXPECT_EQ(align(problem, parameters_for(problem, "default")).changes.size(), 3 * 30);
  problem.anchors = {problem.truth[0]};
  EXPECT_EQ(align(problem, parameters_for(problem, "default")).changes.size(), 10);
}

TEST(Prior, TellsTwinsApartInBothSolvers) {
  Problem problem = copies_of(tree_of(80, [](Index) { return 0; }));
  problem.anchors = {problem.truth[0]};
  EXPECT_EQ(find_twins(problem)[1].count(), 79);
  for (const auto [i, j] : problem.truth) {
    problem.prior.insert(problem.prior.end(), {{i, j, 50}, {i, j, 1}, {i, (j + 1) % 80, 20}});
  }
  EXPECT_EQ(find_twins(problem)[1].count(), 0);
  for (const int candidates : {0, 4}) {
    Configuration configuration = candidates > 0 ? Configuration{} : on_tested_device();
    configuration.candidates = candidates;
    const Plan plan = align(problem, {}, configuration).plan;
    EXPECT_EQ(evaluate(plan, test_pairs(problem)).forward.worst.hits_at_1, 1) << candidates;
  }
}

TEST(Prior, OfZerosIsNoneAndBadOnesAreRefused) {
  Problem problem = awkward_problem(20, 25, 1);
  const Matrix without = entries_of(align(problem).plan);
  problem.prior = {{1, 2, 0}};
  EXPECT_EQ(entries_of(align(problem).plan), without);
  for (const SparseEntry bad : {SparseEntry{1, 2, -1}, {1, 2, NAN}, {20, 2, 1}, {1, -1, 1}}) {
    problem.prior = {bad};
    EXPECT_THROW(align(problem), InputError);
  }
}

TEST(Refinement, TakesTheSurestMutualPairsUpToAQuarter) {
  constexpr size_t kNodes = 12;
  const auto pairs_with = [&](const std::vector<SparseEntry>& peaks) {
    std::vector<double> entries(kNodes * kNodes, 1);
    for (const auto& [i, j, value] : peaks) entries[i * kNodes + j] = value;
    return surest_pairs(Plan(kNodes, kNodes, entries), {{0, 0}});
  };
  // Each item is a large entry of the plan, as {row, column, value}. A pair must be rejected as a
  // confident match if it is in an anchor's row or column, is tied, is second in its column, or
  // holds just under 0.9 of its row's mass.
  std::vector<SparseEntry> peaks{{0, 9, 900}, {1, 0, 900}, {2, 2, 800}, {3, 2, 800},
                                 {4, 4, 500}, {5, 4, 600}, {6, 6, 98},  {7, 7, 100}};
  EXPECT_EQ(pairs_with(peaks), (std::vector<NodePair>{{5, 4}, {7, 7}}));
  peaks.insert(peaks.end(), {{8, 8, 700}, {10, 10, 200}});
  EXPECT_EQ(pairs_with(peaks), (std::vector<NodePair>{{8, 8}, {5, 4}, {10, 10}}));
}

TEST(Refinement, IsAnotherAlignmentWithThoseAnchorsAndLooksLikeOne) {
  Problem problem = copies_of(awkward_graph(90, 3));
  problem.anchors = {problem.truth.begin(), problem.truth.begin() + 9};
  Parameters once;
  once.refine = 1;
  std::vector<double> fractions;
  int iterations = 0;
  const Observer observer{
      [&](const Progress& progress) { fractions.push_back(progress.fraction); },
      [&](int iteration, double, const Plan&) { EXPECT_EQ(iteration, ++iterations); }};
  const Alignment refined = align(problem, once, on_tested_device(), observer);
  EXPECT_EQ(iterations, 20);
  EXPECT_TRUE(std::is_sorted(fractions.begin(), fractions.end()));
  EXPECT_EQ(fractions.back(), 1);
  ASSERT_FALSE(refined.added_anchors.empty());
  problem.anchors.insert(problem.anchors.end(), refined.added_anchors.begin(),
                         refined.added_anchors.end());
  EXPECT_EQ(entries_of(refined.plan),
            entries_of(align(problem, fixed_schedule(), on_tested_device()).plan));
}

TEST(Ties, CopiesOfPathsAndTreesKeepTheirEdges) {
  Random random(1);
  for (const SparseMatrix& tree :
       {grid(1, 41), grid(1, 150), tree_of(127, [](Index node) { return (node - 1) / 2; }),
        tree_of(150, [](Index node) { return node < 50 ? node - 1 : node % 50; }),
        tree_of(150, [&](Index node) { return static_cast<Index>(random.below(node)); })}) {
    for (const Index anchor : {-1, 0, 20}) {
      Problem problem = copies_of(tree);
      if (anchor >= 0) problem.anchors = {problem.truth[anchor]};
      const Plan plan = align(problem, {}, on_tested_device()).plan;
      EXPECT_EQ(conserved_edges(problem, one_to_one_matching(problem, plan)).edge_correctness, 1)
          << tree.rows << ' ' << anchor;
    }
  }
}

TEST(Ties, AreSettledInTheTableAsInTheMatching) {
  for (const auto& [tree, centre] :
       {std::pair(grid(1, 41), 20), {tree_of(31, [](Index node) { return (node - 1) / 2; }), 0}}) {
    Problem problem = copies_of(tree);
    problem.anchors = {problem.truth[centre]};
    const Plan plan = align(problem, {}, on_tested_device()).plan;
    const std::vector<Match> table = top_matches(problem, plan, 1);
    EXPECT_EQ(conserved_edges(problem, table).edge_correctness, 1);
    const std::vector<Match> by_plan = top_matches(plan, 1);
    for (size_t k = 0; k < table.size(); ++k) EXPECT_NEAR(table[k].score, by_plan[k].score, 1e-3);
    // The matches above use the graphs' edges to break ties in the plan, but Hits@1 must still
    // score a tie as a random guess.
    EXPECT_LE(evaluate(plan, test_pairs(problem)).forward.expected.hits_at_1, 0.5);
  }
}

TEST(Ties, AreSettledInGraphsThatAreNoCopies) {
  Problem problem = copies_of(tree_of(63, [](Index node) { return (node - 1) / 2; }));
  for (double& weight : problem.graph2.adjacency.values) weight = 2;
  problem.anchors = {problem.truth[0]};
  const Plan plan = align(problem).plan;
  const std::vector<Match> matching = one_to_one_matching(problem, plan);
  EXPECT_LT(conserved_edges(problem, one_to_one(plan, problem.anchors)).edge_correctness, 0.5);
  EXPECT_EQ(conserved_edges(problem, matching).edge_correctness, 1);
}

TEST(Ties, LearnNothingFromTheOrderOfNodes) {
  // Both graphs are a centre with 200 paths of two nodes attached, and are numbered alike.
  const SparseMatrix spider = tree_of(401, [](Index node) { return node <= 200 ? 0 : node - 200; });
  const Problem problem = problem_of(spider, spider, {{0, 0}});
  const std::vector<Match> matching = one_to_one_matching(problem, align(problem).plan);
  EXPECT_EQ(conserved_edges(problem, matching).edge_correctness, 1);
  const auto is_same = [](const Match& match) { return match.node1 == match.node2; };
  // If ties are broken without regard to node numbers, only the anchor and about one of the 200
  // paths are matched to nodes with the same numbers.
  EXPECT_LE(std::count_if(matching.begin(), matching.end(), is_same), 13);
}

TEST(Ties, NeverOverruleThePlan) {
  const Problem problem{make_graph(3, {{0, 1}}), make_graph(3, {{0, 1}, {2, 2}}), {{0, 0}}, {}};
  const auto partner_of_1 = [&](double off_edge) {
    const Plan plan(3, 3, {2, 0, 0, 0.1, 1, off_edge, 0.1, off_edge, 1});
    return one_to_one_matching(problem, plan).at(1).node2;
  };
  EXPECT_EQ(partner_of_1(1.001), 1);
  EXPECT_EQ(partner_of_1(1.05), 2);
  EXPECT_THROW(one_to_one_matching(problem, Plan(1, 1, {1})), InputError);
}

}  // namespace
}  // namespace fastalign::testing
