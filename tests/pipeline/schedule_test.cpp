// Tests how the aligner tries several solver settings and keeps the best plan. Also tests
// weight_ascent(), one of those solvers, which maximises the weight of the edges that are matched
// to edges.

#include "pipeline/oracle.hpp"
#include "pipeline/problems.hpp"

#include "pipeline/matches/matching.hpp"
#include "pipeline/metrics/metrics.hpp"
#include "pipeline/model/weight_ascent.hpp"
#include "support/errors.hpp"

#include <gtest/gtest.h>

#include <sstream>

namespace fastalign::testing {
namespace {

/// Returns the problem of aligning a graph with a shuffled copy, which drops each edge with
/// probability `loss`. If `jitters` is set, the copy's weights change by up to 20%.
Problem noisy_copy(Index nodes, std::vector<SparseEntry> edges, double loss, bool jitters,
                   Random& random) {
  const SparseMatrix first = undirected(nodes, edges);
  for (SparseEntry& edge : edges) {
    if (jitters) edge.value *= 0.8 + 0.4 * random.fraction();
    if (random.fraction() < loss) edge.value = 0;
  }
  Problem problem = copies_of(undirected(nodes, edges), random.below(1000));
  problem.graph1.adjacency = first;
  return problem;
}

Problem noisy_random_pair(Index nodes, Index degree, Random& random) {
  std::vector<SparseEntry> edges(nodes * degree / 2);
  for (SparseEntry& edge : edges)
    edge = {static_cast<Index>(random.below(nodes)), static_cast<Index>(random.below(nodes))};
  return noisy_copy(nodes, edges, 0.1, false, random);
}

/// Returns two complete graphs whose nodes differ only in their edge weights. The last three nodes
/// are isolated instead, and so are indistinguishable.
Problem complete_weighted_pair(Index nodes, Random& random) {
  std::vector<SparseEntry> edges;
  for (Index i = 0; i < nodes - 3; ++i) {
    for (Index j = 0; j < i; ++j) edges.push_back({i, j, 1 + 8 * random.fraction()});
  }
  return noisy_copy(nodes, edges, 0, true, random);
}

Problem with_anchors(Problem problem, Index count) {
  problem.anchors = {problem.truth.begin(), problem.truth.begin() + count};
  return problem;
}

double hits_of(const Problem& problem, const Plan& plan) {
  return evaluate(plan, test_pairs(problem)).forward.expected.hits_at_1;
}

double hits_of(const Problem& problem) { return hits_of(problem, align(problem).plan); }

TEST(Schedule, IsFixedOnceItsIterationsAreSetEvenToTheirDefaults) {
  const auto schedule_after = [](const auto& change) {
    Parameters parameters;
    change(parameters);
    return schedule_of(parameters);
  };
  EXPECT_EQ(schedule_after([](Parameters& p) { p.alpha = 0.1 * p.outer; }), Schedule::automatic);
  EXPECT_EQ(schedule_after([](Parameters& p) { p.outer = 10; }), Schedule::fixed);
  EXPECT_EQ(schedule_after([](Parameters& p) { p.outer *= 2; }), Schedule::fixed);
  EXPECT_EQ(schedule_after([](Parameters& p) { ++p.refine; }), Schedule::fixed);
  EXPECT_EQ(schedule_after([](Parameters& p) { p.refine = 0; }), Schedule::fixed);
  EXPECT_EQ(schedule_after([](Parameters& p) { p.tolerance = 0; }), Schedule::fixed);
  EXPECT_EQ(schedule_after([](Parameters& p) { std::istringstream("7") >> p.outer; }),
            Schedule::fixed);
  EXPECT_EQ(schedule_of(preset("default", 9, 9)), Schedule::fixed);

  Parameters both;
  both.schedule = Schedule::automatic;
  both.outer = 3;
  EXPECT_THROW(validate(both), InputError);
}

TEST(Schedule, GivesOnePlanHoweverTheDefaultsAreSpelled) {
  const Problem problem = copies_of(awkward_graph(60, 2));
  const Matrix plan = entries_of(align(problem).plan);
  EXPECT_EQ(entries_of(align(problem, {}).plan), plan);
  EXPECT_EQ(entries_of(align(problem, parameters_for(problem)).plan), plan);
}

TEST(Schedule, StopsEarlyOnAnEasyProblem) {
  Random random(1);
  const Problem problem = with_anchors(noisy_random_pair(300, 12, random), 60);
  const Alignment result = align(problem);
  EXPECT_EQ(result.attempts.size(), 1);
  EXPECT_LE(result.changes.size(), 6);
  EXPECT_EQ(hits_of(problem, result.plan), 1);
}

TEST(Schedule, TrueAnchorsAndAnyAttributesAreNotMuchWorseThanNone) {
  constexpr Index kNodes = 250;
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    Random random(seed);
    const Problem bare = noisy_random_pair(kNodes, 5 + static_cast<Index>(seed), random);
    const double least = hits_of(bare) - 0.05;
    ASSERT_GT(least, 0.8) << seed;
    for (const Index anchors : {1, 2, 5, 30})
      EXPECT_GE(hits_of(with_anchors(bare, anchors)), least) << seed << ", " << anchors;

    // Each entry of `tables` holds a generator of one node's attributes, and whether the node's
    // true match gets the same attributes.
    using Row = std::vector<double>;
    const auto draw = [&](double from, double range) { return from + range * random.fraction(); };
    const std::vector<std::pair<std::function<Row()>, bool>> tables{
        {[&] {
           return Row{draw(18, 60), draw(1.5, 0.5), draw(2e4, 8e4)};
         },
         true},
        {[&] {
           return Row{draw(5e4, 900), draw(5e4, 900)};
         },
         true},
        {[&] { return Row{std::floor(draw(0, 2))}; }, true},
        {[&] {
           return Row{draw(-1, 2), draw(-1, 2), draw(-1, 2)};
         },
         false}};
    for (size_t kind = 0; kind < tables.size(); ++kind) {
      const auto& [make_row, is_true] = tables[kind];
      Problem problem = with_anchors(bare, seed % 2 == 0 ? 0 : 40);
      const auto width = static_cast<Offset>(make_row().size());
      problem.graph1.attributes =
          problem.graph2.attributes = {static_cast<Index>(width), Row(kNodes * width)};
      for (const auto [i, j] : problem.truth) {
        const Row row = make_row();
        const Row partners = is_true ? row : make_row();
        std::copy(row.begin(), row.end(), &problem.graph1.attributes.values[i * width]);
        std::copy(partners.begin(), partners.end(), &problem.graph2.attributes.values[j * width]);
      }
      EXPECT_GE(hits_of(problem), least) << seed << ", table " << kind;
    }
  }
}

TEST(Schedule, KeepsTrueAttributesWhereTheEdgesAloneCanBeFittedBetter) {
  // The graphs are unrelated, so the true matching conserves almost no edge.
  Random random(2);
  Problem problem = with_attributes(noisy_random_pair(120, 2, random), 64, 1);
  problem.graph2.adjacency = noisy_random_pair(120, 2, random).graph1.adjacency;
  for (const auto [i, j] : problem.truth) {
    for (Offset k = 0; k < 64; ++k) {
      problem.graph2.attributes.values[Offset{j} * 64 + k] =
          problem.graph1.attributes.values[Offset{i} * 64 + k] -= 0.2;
    }
  }
  const double after_ten_iterations = hits_of(problem, align(problem, fixed_schedule()).plan);
  ASSERT_GT(after_ten_iterations, 0.3);
  EXPECT_GE(hits_of(problem), after_ten_iterations - 0.02);
}

TEST(Schedule, CarriesOneAnchorAlongAWholePath) {
  Problem problem = copies_of(grid(1, 300));
  problem.anchors = {problem.truth[100]};
  EXPECT_GE(hits_of(problem), 0.99);
}

TEST(Schedule, EndsOnItsBestPlanAndLooksLikeOneAlignment) {
  const Problem problem = awkward_problem(70, 90, 3);
  std::vector<double> fractions;
  int iterations = 0;
  const Observer observer{
      [&](const Progress& progress) { fractions.push_back(progress.fraction); },
      [&](int iteration, double, const Plan&) { EXPECT_EQ(iteration, ++iterations); }};
  const Alignment result = align(problem, {}, {}, observer);
  EXPECT_TRUE(std::is_sorted(fractions.begin(), fractions.end()));
  EXPECT_EQ(fractions.back(), 1);
  ASSERT_GT(result.attempts.size(), 2);
  for (const Attempt& attempt : result.attempts) {
    iterations -= attempt.iterations;
    EXPECT_LT(attempt.overlap.value(), result.attempts.back().overlap.value() + 0.03);
  }
  EXPECT_EQ(iterations, 0);
}

TEST(WeightAscent, IsKeptWhereOnlyTheWeightsTellNodesApart) {
  Random random(3);
  for (const Index anchors : {0, 3, 12}) {
    const Problem problem = with_anchors(complete_weighted_pair(60, random), anchors);
    const Alignment result = align(problem, {}, on_tested_device());
    const std::vector<NodePair> linked(problem.truth.begin(), problem.truth.end() - 3);
    EXPECT_EQ(evaluate(result.plan, linked).forward.worst.hits_at_1, 1) << anchors;
    EXPECT_EQ(name_of(result.attempts.back()), "weights") << anchors;
  }
}

TEST(WeightAscent, FindsTheMatchingAndHoldsTheAnchorsOnEveryKernel) {
  Random random(4);
  Problem problem = with_anchors(complete_weighted_pair(40, random), 10);
  // Two anchors are swapped to make them false, and the result must still keep them as given.
  std::swap(problem.anchors[0].node2, problem.anchors[1].node2);
  const std::vector<NodePair> others(problem.truth.begin() + 10, problem.truth.end() - 3);
  for (const Configuration& c : configurations()) {
    const Observer none;
    StepClock clock(none, c.device);
    const Plan plan =
        weight_ascent({problem, no_attributes(problem), problem.anchors}, c, clock).plan;
    EXPECT_EQ(evaluate(plan, others).forward.worst.hits_at_1, 1) << describe(c);
    EXPECT_EQ(evaluate(plan, problem.anchors).forward.worst.hits_at_1, 1) << describe(c);
    EXPECT_LE(marginal_error(plan).rows, bound_for(c.precision)) << describe(c);
  }
}

}  // namespace
}  // namespace fastalign::testing
