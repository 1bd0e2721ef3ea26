#include "pipeline/oracle.hpp"
#include "pipeline/problems.hpp"

#include "kernels/data/sparse_plan.hpp"
#include "kernels/solvers/sparse/gains.hpp"
#include "pipeline/matches/matching.hpp"
#include "pipeline/metrics/metrics.hpp"
#include "support/errors.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <numeric>
#include <set>

namespace fastalign::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

Configuration keeping(int candidates) {
  Configuration configuration;
  configuration.candidates = candidates;
  return configuration;
}

/// Returns the problem of aligning a random graph with a shuffled copy that lacks a tenth of its
/// edges.
Problem noisy_copy(Index nodes) {
  Random random(1);
  std::vector<Index> image(nodes);
  std::iota(image.begin(), image.end(), 0);
  random.shuffle(image);
  std::vector<Edge> first;
  std::vector<Edge> second;
  for (Index k = 0; k < 4 * nodes; ++k) {
    const Index from = k / 4;
    const auto to = static_cast<Index>(random.below(nodes));
    first.push_back({from, to});
    if (k % 10 != 0) second.push_back({image[from], image[to]});
  }
  Problem problem{make_graph(nodes, first), make_graph(nodes, second), {}, {}};
  for (Index node = 0; node < nodes; ++node) {
    problem.truth.push_back({node, image[node]});
    if (node % 5 == 0) problem.anchors.push_back({node, image[node]});
  }
  return problem;
}

void expect_a_sound_plan(const Problem& problem, const Parameters& parameters = {}) {
  for (const int candidates : {1, 4, 32}) {
    SCOPED_TRACE(candidates);
    const Plan plan = align(problem, parameters, keeping(candidates)).plan;
    const ShortRows& excess = plan.sparse()->excess;
    for (Index i = 0; i < plan.rows(); ++i) {
      std::set<Index> columns;
      for (const RowEntry entry : excess.row(i)) {
        columns.insert(entry.column);
        ASSERT_GE(entry.value, 0);
      }
      ASSERT_EQ(columns.size(), std::min(candidates, plan.cols()));
    }
    EXPECT_LE(marginal_error(plan).rows, 1e-5);
    if (!problem.anchors.empty()) {
      EXPECT_EQ(candidate_recall(plan, problem.anchors), 1);
    }
    const std::vector<Match> matching = one_to_one(plan, problem.anchors);
    EXPECT_EQ(matching.size(), std::min(plan.rows(), plan.cols()));
    EXPECT_NO_THROW(conserved_edges(problem, matching));
  }
}

TEST(SparsePlan, AlignsANoisyCopyAsTheExactModelDoes) {
  const Problem problem = noisy_copy(400);
  const auto mrr = [&](const Configuration& configuration) {
    return evaluate(align(problem, fixed_schedule(), configuration).plan, test_pairs(problem))
        .forward.expected.mrr;
  };
  ASSERT_GT(mrr({}), 0.98);
  EXPECT_GE(mrr(keeping(32)), mrr({}) - 0.01);
}

TEST(SparsePlan, IsThePlanOfItsOracle) {
  Random random(3);
  // The weights all differ, so that no two entries tie for a place in a row of the sparse plan.
  const auto random_graph = [&](Index nodes) {
    std::vector<Edge> edges(size_t{3} * nodes);
    for (Index k = 0; k < 3 * nodes; ++k)
      edges[k] = {k / 3, static_cast<Index>(random.below(nodes)), 0.5 + random.fraction()};
    return make_graph(nodes, edges);
  };
  Parameters parameters = fixed_schedule();
  parameters.outer = 4;
  parameters.standardize = Standardize::off;
  for (const auto& [n1, n2] : {std::pair{40, 40}, {30, 70}, {60, 25}}) {
    Problem problem{random_graph(n1), random_graph(n2), {}, {}};
    for (Index node = 0; node < 24; node += 3) problem.anchors.push_back({node, 23 - node});
    for (const int candidates : {5, 24}) {
      SCOPED_TRACE(::testing::Message() << n1 << " nodes, K = " << candidates);
      const auto distance = [&](const Problem& given) {
        return l1_distance(entries_of(align(given, parameters, keeping(candidates)).plan),
                           sparse_oracle_plan(given, parameters, candidates));
      };
      EXPECT_LT(distance(problem), 2e-3);
      EXPECT_LT(distance(with_attributes(problem, 6, 1)), 2e-3);
    }
  }
}

TEST(SparsePlan, DoesNotWalkThroughAHubThatTooManyRowsPointAt) {
  // Graph 1 is a path and graph 2 is a star. Either row 0 alone or every row of the plan puts half
  // of its mass on the star's hub.
  constexpr Index kNodes = 1200;
  std::vector<SparseEntry> spokes;
  for (Index leaf = 1; leaf < kNodes; ++leaf) spokes.push_back({0, leaf});
  const auto nodes_of = [](const SparseMatrix& graph) {
    sparse::Nodes nodes{
        sparse::Links(graph), sparse::Positions(kNodes, 0),
        sparse::AttributeRows({kNodes, 0, std::vector<Offset>(kNodes + 1), {}, {}})};
    sparse::weigh_edges(nodes);
    return nodes;
  };
  const sparse::Nodes path = nodes_of(grid(1, kNodes));
  const sparse::Nodes star = nodes_of(undirected(kNodes, spokes));
  const std::vector<Index> partner(kNodes, -1);
  const auto candidates_of_node_1 = [&](Index pointing) {
    const SparsePlan plan{ShortRows("plan", kNodes, kNodes, 8), Buffer<float>("a", kNodes),
                          Buffer<float>("b", kNodes)};
    std::fill(plan.row_background.begin(), plan.row_background.end(), 0.5F);
    std::fill(plan.column_background.begin(), plan.column_background.end(), 1.0F / kNodes);
    for (Index i = 0; i < pointing; ++i) plan.excess.room(i)[plan.excess.length(i)++] = {0, 0.5F};
    const ShortRows kernel("kernel", kNodes, kNodes, 8);
    sparse::choose_candidates({path, star, partner, {1, 1, 0, 0, 1, 1, 1, 1e-20F}}, plan,
                              Buffer<float>("log_v", kNodes), kernel);
    return kernel.length(1);
  };
  EXPECT_EQ(candidates_of_node_1(1), 8);
  EXPECT_EQ(candidates_of_node_1(kNodes), 1);
}

TEST(SparsePlan, AlignsFromAttributesAlone) {
  Problem problem = with_attributes(noisy_copy(300), 12, 0.7);
  problem.anchors.clear();
  for (const auto [i, j] : problem.truth) {
    std::copy_n(problem.graph1.attributes.values.begin() + Offset{12} * i, 12,
                problem.graph2.attributes.values.begin() + Offset{12} * j);
  }
  EXPECT_GT(evaluate(align(problem, fixed_schedule(), keeping(8)).plan, problem.truth)
                .forward.expected.mrr,
            0.99);
}

TEST(SparsePlan, RepeatsBitForBit) {
  const Problem problem = with_attributes(noisy_copy(300), 6, 0.5);
  EXPECT_EQ(entries_of(align(problem, fixed_schedule(), keeping(16)).plan),
            entries_of(align(problem, fixed_schedule(), keeping(16)).plan));
}

TEST(SparsePlan, TakesTheOddGraphsOfTheExactModel) {
  expect_a_sound_plan(awkward_problem(12, 70, 1));
  expect_a_sound_plan(awkward_problem(70, 12, 2));
  expect_a_sound_plan(problem_of(undirected(1, {}), undirected(1, {}), {{0, 0}}));
  expect_a_sound_plan(problem_of(undirected(1, {}), grid(2, 3), {{0, 4}}));
  expect_a_sound_plan(problem_of(grid(2, 3), undirected(1, {{0, 0}}), {{1, 0}}));
  expect_a_sound_plan(problem_of(undirected(50, {}), undirected(40, {}), {{1, 2}}));
  expect_a_sound_plan(problem_of(grid(1, 63), grid(1, 63), {{0, 0}, {2, 2}}));
  const SparseMatrix frail = undirected(4, {{0, 1}, {1, 2, 1e-40}, {2, 3}});
  expect_a_sound_plan(problem_of(frail, frail, {{0, 0}}));
  Problem anchored = problem_of(awkward_graph(20, 1), awkward_graph(20, 2), {{0, 0}});
  for (Index node = 19; node >= 0; --node) anchored.anchors.push_back({node, node * 7 % 20});
  expect_a_sound_plan(anchored);
  for (const double density : {0.9, 0.02, 0.0}) {
    expect_a_sound_plan(with_attributes(awkward_problem(30, 41, 3), 50, density));
  }
}

TEST(SparsePlan, DoesNotDependOnTheScaleOfWeightsAndAttributes) {
  const Problem plain = with_attributes(awkward_problem(20, 23, 4), 4, 0.8);
  Problem extreme = plain;
  for (double& value : extreme.graph1.attributes.values) value *= 0x1p1000;
  for (double& value : extreme.graph2.attributes.values) value *= 0x1p-1000;
  for (double& weight : extreme.graph1.adjacency.values) weight *= 0x1p1022;
  for (double& weight : extreme.graph2.adjacency.values) weight *= 0x1p-1060;
  EXPECT_EQ(entries_of(align(extreme, fixed_schedule(), keeping(8)).plan),
            entries_of(align(plain, fixed_schedule(), keeping(8)).plan));
}

TEST(SparsePlan, MatchesHubsWhoseGainOverflowsADouble) {
  // Both graphs are stars. At 1500 nodes the two hubs' degrees multiply to over 10⁶, so the sparse
  // solver skips that pair when it looks for likely matches among the neighbours of matched nodes.
  for (const Index nodes : {300, 1500}) {
    std::vector<SparseEntry> edges;
    for (Index leaf = 1; leaf < nodes; ++leaf) edges.push_back({0, leaf});
    Problem problem = problem_of(undirected(nodes, edges), undirected(nodes, edges), {});
    for (Index leaf = 1; leaf < nodes; leaf += 2) problem.anchors.push_back({leaf, leaf});
    expect_a_sound_plan(problem);
    EXPECT_EQ(top_matches(align(problem, fixed_schedule(), keeping(4)).plan, 1)[0].node2, 0);
  }
}

TEST(SparsePlan, TakesParametersAtTheirEnds) {
  using P = Parameters;
  for (const auto& [field, value] :
       std::vector<std::pair<double P::*, double>>{{&P::alpha, 0},
                                                   {&P::alpha, 1e9},
                                                   {&P::beta, 1},
                                                   {&P::beta, 1e-6},
                                                   {&P::gamma, 0},
                                                   {&P::lambda_e, 0},
                                                   {&P::lambda_e, 1e9},
                                                   {&P::lambda_n, 0},
                                                   {&P::lambda_p, 0},
                                                   {&P::lambda_a, 0},
                                                   {&P::damping, 0},
                                                   {&P::damping, 1 - 1e-12}}) {
    Parameters parameters = fixed_schedule();
    parameters.*field = value;
    expect_a_sound_plan(awkward_problem(21, 18, 5), parameters);
  }
  Parameters sharp = fixed_schedule();
  sharp.lambda_p = sharp.lambda_n = sharp.lambda_a = 1e-12;
  expect_a_sound_plan(awkward_problem(25, 40, 7), sharp);
  Parameters brief;
  brief.outer = 1;
  brief.inner = 100;
  expect_a_sound_plan(awkward_problem(40, 25, 6), brief);
}

TEST(SparsePlan, IsScoredOnItsCandidatesAlone) {
  Problem problem = awkward_problem(60, 45, 8);
  for (Index i = 0; i < 60; ++i) {
    for (Index j = i % 4; j < 45; j += 4) problem.truth.push_back({i, j});
  }
  const Plan plan = align(problem, fixed_schedule(), keeping(6)).plan;
  // This dense copy has −1 wherever the sparse plan stores no entry, so those pairs rank last.
  std::vector<double> entries(std::size_t{60} * 45, -1);
  for (const Match& match : top_matches(plan, 45)) {
    entries[match.node1 * 45 + match.node2] = plan.sparse()->share_at(match.node1, match.node2);
  }
  std::vector<NodePair> found;
  std::copy_if(problem.truth.begin(), problem.truth.end(), std::back_inserter(found),
               [&](NodePair pair) { return entries[pair.node1 * 45 + pair.node2] >= 0; });
  const double recall =
      static_cast<double>(found.size()) / static_cast<double>(problem.truth.size());
  ASSERT_THAT(recall, ::testing::AllOf(::testing::Gt(0), ::testing::Lt(0.5)));
  EXPECT_DOUBLE_EQ(candidate_recall(plan, problem.truth), recall);
  const Metrics actual = evaluate(plan, problem.truth);
  const Metrics among_found = evaluate(Plan(60, 45, entries), found);
  for (const auto direction : {&Metrics::forward, &Metrics::reverse}) {
    for (const auto rule : {&TieScores::expected, &TieScores::best, &TieScores::worst}) {
      for (const auto score : {&Scores::hits_at_1, &Scores::hits_at_10, &Scores::mrr}) {
        EXPECT_NEAR(actual.*direction.*rule.*score, recall * (among_found.*direction.*rule.*score),
                    1e-12);
      }
    }
  }
}

TEST(SparsePlan, HasTheMarginalsAndScoresOfItsDenseForm) {
  const Plan plan = align(awkward_problem(40, 55, 9), fixed_schedule(), keeping(5)).plan;
  std::vector<double> entries;
  for (Index i = 0; i < 40; ++i) {
    for (Index j = 0; j < 55; ++j) entries.push_back(plan.at(i, j));
  }
  EXPECT_NEAR(marginal_error(plan).columns, marginal_error(Plan(40, 55, entries)).columns, 1e-9);
  for (const Match& match : top_matches(plan, 3)) {
    EXPECT_NEAR(match.score, 40 * plan.at(match.node1, match.node2), 1e-5);
  }
}

TEST(SparsePlan, WithANanIsNeverScored) {
  const Plan plan = align(awkward_problem(20, 20, 1), fixed_schedule(), keeping(4)).plan;
  plan.sparse()->excess.row(7)[2].value = NAN;
  EXPECT_THROW(evaluate(plan, {{0, 0}}), std::runtime_error);
  EXPECT_THROW(marginal_error(plan), std::runtime_error);
  EXPECT_THROW(top_matches(plan, 1), std::runtime_error);
}

TEST(SparsePlan, StopsAtTheToleranceAndShowsEachIteration) {
  Parameters parameters = fixed_schedule();
  parameters.tolerance = 0.05;
  const Problem problem = noisy_copy(200);
  std::vector<double> recalls;
  Observer observer;
  Matrix before;
  observer.on_iteration = [&](int iteration, double change, const Plan& plan) {
    recalls.push_back(candidate_recall(plan, problem.truth));
    size_t candidates = 0;
    for (Index i = 0; i < plan.rows(); ++i) candidates += plan.sparse()->excess.length(i);
    EXPECT_EQ(top_matches(plan, 32).size(), candidates);
    const Matrix after = entries_of(plan);
    if (iteration > 1) {
      EXPECT_GE(change + 1e-5, l1_distance(before, after));
      EXPECT_LE(change, 2 * l1_distance(before, after));
    }
    before = after;
  };
  const Alignment result = align(problem, parameters, keeping(32), observer);
  EXPECT_EQ(recalls.size(), result.changes.size());
  EXPECT_LT(result.changes.size(), 10);
  EXPECT_LT(recalls.front(), recalls.back());
}

TEST(SparsePlan, RefusesWhatItCannotHonour) {
  const Problem problem = awkward_problem(9, 9, 1);
  Configuration wide = keeping(4);
  wide.precision = Precision::f64;
  EXPECT_THAT([&] { align(problem, fixed_schedule(), wide); },
              ThrowsMessage<InputError>(HasSubstr("f64")));
  EXPECT_THAT([&] { align(problem, fixed_schedule(), keeping(-1)); },
              ThrowsMessage<InputError>(HasSubstr("-1")));
  EXPECT_THAT([&] { align(problem, preset("parrot", 9, 9), keeping(4)); },
              ThrowsMessage<InputError>(HasSubstr("gamma")));
}

TEST(SparsePlan, HasAMemoryEstimateThatIsLinear) {
  const auto bytes = [](Index n) {
    return estimate_memory({n, n, Offset{11} * n, Offset{9} * n, n / 5, 0}, keeping(32), 2);
  };
  EXPECT_LT(bytes(1'000'000), 2e9);
  EXPECT_NEAR(bytes(100'000'000) / bytes(10'000'000), 10, 0.1);
}

}  // namespace
}  // namespace fastalign::testing
