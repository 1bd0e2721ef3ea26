#include "pipeline/oracle.hpp"
#include "pipeline/problems.hpp"

#include "pipeline/metrics/metrics.hpp"

#include <gtest/gtest.h>

namespace fastalign::testing {
namespace {

void expect_the_oracle_plan(const Problem& problem, const Parameters& parameters = {},
                            const std::vector<Configuration>& variants = configurations()) {
  const Matrix expected = oracle_plan(problem, parameters);
  for (const Configuration& c : variants) {
    const Alignment result = align(problem, for_precision(parameters, c.precision), c);
    EXPECT_LE(l1_distance(entries_of(result.plan), expected), bound_for(c.precision))
        << describe(c);
  }
}

std::vector<Configuration> configurations_in(Precision precision) {
  std::vector<Configuration> chosen;
  for (const Configuration& c : configurations()) {
    if (c.precision == precision) chosen.push_back(c);
  }
  return chosen;
}

Parameters with_epsilon_scaled(double factor) {
  Parameters p = fixed_schedule();
  p.lambda_p *= factor;
  p.lambda_n *= factor;
  p.lambda_a *= factor;
  return p;
}

TEST(OddInputs, UnequalSizes) {
  expect_the_oracle_plan(awkward_problem(12, 70, 1));
  expect_the_oracle_plan(awkward_problem(70, 12, 2));
}

TEST(OddInputs, OneNode) {
  expect_the_oracle_plan(problem_of(undirected(1, {}), undirected(1, {}), {{0, 0}}));
  expect_the_oracle_plan(problem_of(undirected(1, {}), grid(2, 3), {{0, 4}}));
  expect_the_oracle_plan(problem_of(grid(2, 3), undirected(1, {{0, 0}}), {{1, 0}}));
}

TEST(OddInputs, NoEdges) {
  expect_the_oracle_plan(problem_of(undirected(5, {}), undirected(4, {}), {{1, 2}}));
}

TEST(OddInputs, ComponentsWithAndWithoutAnchors) {
  const SparseMatrix parts = undirected(10, {{0, 1}, {1, 2}, {3, 4}, {4, 5}, {5, 3}, {6, 7}});
  expect_the_oracle_plan(problem_of(parts, parts, {{0, 0}, {6, 7}}));
}

TEST(OddInputs, EveryNodeAnchoredInAnyOrderAndTwice) {
  Problem problem = problem_of(awkward_graph(20, 1), awkward_graph(20, 2), {{0, 0}});
  for (Index node = 19; node >= 0; --node) problem.anchors.push_back({node, node * 7 % 20});
  expect_the_oracle_plan(problem);
}

TEST(OddInputs, AttributesThatAreDenseSparseOrAllZero) {
  expect_the_oracle_plan(with_attributes(awkward_problem(30, 41, 3), 5, 0.9));
  expect_the_oracle_plan(with_attributes(awkward_problem(30, 41, 3), 90, 0.02));
  // All-zero attributes leave some nodes almost indistinguishable, and the last outer iterations
  // then magnify any rounding error thirtyfold. So the mixed-precision run below stops after six
  // outer iterations.
  const Problem blank = with_attributes(awkward_problem(30, 41, 3), 3, 0);
  Parameters as_given;
  as_given.standardize = Standardize::off;
  expect_the_oracle_plan(blank, as_given, configurations_in(Precision::f32));
  expect_the_oracle_plan(blank, as_given, configurations_in(Precision::f64));
  Parameters shorter = as_given;
  shorter.outer = 6;
  expect_the_oracle_plan(blank, shorter, configurations_in(Precision::mixed));
}

TEST(OddInputs, AttributesAndWeightsOfExtremeSize) {
  const Problem plain = with_attributes(awkward_problem(20, 23, 4), 4, 0.8);
  Problem extreme = plain;
  for (double& value : extreme.graph1.attributes.values) value *= 1e300;
  for (double& value : extreme.graph2.attributes.values) value *= 1e-300;
  for (double& weight : extreme.graph1.adjacency.values) weight *= 5e307;
  for (double& weight : extreme.graph2.adjacency.values) weight *= 0x1p-1060;
  EXPECT_LE(l1_distance(entries_of(align(extreme, fixed_schedule()).plan), oracle_plan(plain, {})),
            1e-3);
}

TEST(OddInputs, SixtyHopsFromTheAnchors) {
  expect_the_oracle_plan(problem_of(grid(1, 63), grid(1, 63), {{0, 0}, {2, 2}}));
  expect_the_oracle_plan(problem_of(grid(60, 3), grid(60, 3), {{0, 0}, {2, 2}, {4, 4}}), {},
                         configurations_in(Precision::f32));
}

TEST(OddInputs, PositionsBelowTheRangeOfF32) {
  Parameters restless = fixed_schedule();
  restless.beta = 0.9;
  expect_the_oracle_plan(problem_of(grid(1, 61), grid(1, 61), {{0, 0}, {3, 3}}), restless);
  const SparseMatrix frail = undirected(4, {{0, 1}, {1, 2, 1e-40}, {2, 3}});
  expect_the_oracle_plan(problem_of(frail, frail, {{0, 0}}));
}

TEST(OddInputs, PositionsBelowTheRangeOfF64StillGiveAPlan) {
  Parameters restless = fixed_schedule();
  restless.beta = 0.99;
  const Problem problem = problem_of(grid(1, 200), grid(1, 170), {{0, 0}, {2, 2}});
  EXPECT_LE(marginal_error(align(problem, restless).plan).rows, 1e-5);
}

TEST(OddInputs, AHubWhoseGainOverflowsADouble) {
  std::vector<SparseEntry> edges;
  for (Index leaf = 1; leaf < 200; ++leaf) edges.push_back({0, leaf});
  Problem problem = problem_of(undirected(200, edges), undirected(200, edges), {{1, 1}, {2, 2}});
  expect_the_oracle_plan(with_attributes(problem, 40, 0.1), {}, configurations_in(Precision::f32));
}

TEST(OddInputs, ParametersAtTheirEnds) {
  for (const auto& [field, value] :
       std::vector<std::pair<double Parameters::*, double>>{{&Parameters::alpha, 0},
                                                            {&Parameters::beta, 1},
                                                            {&Parameters::gamma, 0},
                                                            {&Parameters::gamma, 1},
                                                            {&Parameters::lambda_e, 0},
                                                            {&Parameters::lambda_n, 0},
                                                            {&Parameters::lambda_p, 0},
                                                            {&Parameters::lambda_a, 0},
                                                            {&Parameters::damping, 0}}) {
    Parameters parameters = fixed_schedule();
    parameters.*field = value;
    expect_the_oracle_plan(awkward_problem(21, 18, 5), parameters);
  }
}

TEST(OddInputs, HundredsOfInnerIterations) {
  Parameters parameters = fixed_schedule();
  parameters.inner = 300;
  parameters.outer = 3;
  expect_the_oracle_plan(awkward_problem(25, 19, 6), parameters);
}

// With these settings, Sinkhorn's scaling vectors would overflow unless the solver rescaled them:
// many times over in f32, and at the smaller ε even in f64.
TEST(OddInputs, HundredsOfInnerIterationsAtASmallEpsilon) {
  for (const auto& [precision, factor] :
       {std::pair(Precision::f32, 2e-2), {Precision::f64, 1e-3}}) {
    Parameters parameters = with_epsilon_scaled(factor);
    parameters.inner = 900;
    parameters.outer = 2;
    expect_the_oracle_plan(awkward_problem(25, 19, 6), parameters, configurations_in(precision));
  }
}

TEST(OddInputs, AnEpsilonBelowTheRoundingOfTheCostStillGivesAPlan) {
  for (const Configuration& c : configurations()) {
    const Alignment result = align(awkward_problem(25, 40, 7), with_epsilon_scaled(1e-10), c);
    EXPECT_LE(marginal_error(result.plan).rows, c.precision == Precision::mixed ? 4e-3 : 1e-5)
        << describe(c);
  }
}

}  // namespace
}  // namespace fastalign::testing
