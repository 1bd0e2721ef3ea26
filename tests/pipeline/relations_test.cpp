#include "pipeline/oracle.hpp"
#include "pipeline/problems.hpp"

#include "pipeline/metrics/metrics.hpp"
#include "support/errors.hpp"

#include <gmock/gmock.h>

namespace fastalign::testing {
namespace {

std::vector<Arc> random_arcs(Index nodes, Index count, Index relations, Random& random) {
  const auto below = [&](Index end) { return static_cast<Index>(random.below(end)); };
  std::vector<Arc> arcs(count);
  for (Arc& arc : arcs) arc = {below(nodes), below(nodes), below(relations), 1.0 + below(3)};
  return arcs;
}

/// Returns the edges with their nodes and relation types renumbered, and with the edges of the type
/// `reversed` pointing the other way.
std::vector<Arc> renamed(std::vector<Arc> arcs, const std::vector<Index>& nodes,
                         const std::vector<Index>& relations, Index reversed) {
  for (Arc& arc : arcs) {
    if (arc.relation == reversed) std::swap(arc.from, arc.to);
    arc = {nodes[arc.from], nodes[arc.to], relations[arc.relation], arc.weight};
  }
  return arcs;
}

/// Returns the problem of aligning a directed graph with a renumbered copy. Every fifth node is an
/// anchor.
Problem directed_copies(Index nodes, const std::vector<Arc>& arcs, Index relations) {
  Random random(7);
  const std::vector<Index> image = random.permutation(nodes);
  const std::vector<Arc> copy = renamed(arcs, image, random.permutation(relations), -1);
  Problem problem{make_directed_graph(nodes, arcs), make_directed_graph(nodes, copy), {}, {}};
  for (Index node = 0; node < nodes; ++node) {
    problem.truth.push_back({node, image[node]});
    if (node % 5 == 0) problem.anchors.push_back(problem.truth.back());
  }
  return problem;
}

Problem tournament(Index players) {
  Random random(3);
  std::vector<Arc> games;
  for (Index a = 0; a < players; ++a) {
    for (Index b = 0; b < a; ++b) games.push_back(random.below(2) == 0 ? Arc{a, b} : Arc{b, a});
  }
  return directed_copies(players, games, 1);
}

double hits_with(const Problem& problem, Edges edges, int candidates = 0) {
  Parameters parameters;
  parameters.edges = edges;
  Configuration configuration;
  configuration.candidates = candidates;
  return evaluate(align(problem, parameters, configuration).plan, test_pairs(problem))
      .forward.expected.hits_at_1;
}

TEST(Properties, RenamingNodesOrRelationsOrReversingOneOnlyPermutesThePlan) {
  constexpr Index kRelations = 4;
  for (unsigned seed = 0; seed < 3; ++seed) {
    Random random(seed);
    const auto nodes = static_cast<Index>(30 + random.below(30));
    const std::vector<Arc> arcs = random_arcs(nodes, 3 * nodes, kRelations, random);
    Problem problem = directed_copies(nodes, arcs, kRelations);
    problem.graph2 = make_directed_graph(
        nodes, {problem.graph2.arcs.begin() + nodes / 2, problem.graph2.arcs.end()});
    const std::vector<Index> row_of = random.permutation(nodes);
    Problem other = problem;
    other.graph1 =
        make_directed_graph(nodes, renamed(arcs, row_of, random.permutation(kRelations), 1));
    for (NodePair& pair : other.anchors) pair.node1 = row_of[pair.node1];
    for (const Configuration& c : configurations()) {
      Parameters parameters = for_precision({}, c.precision);
      parameters.outer = 4;
      const Matrix plan = entries_of(align(problem, parameters, c).plan);
      const Matrix permuted_plan = entries_of(align(other, parameters, c).plan);
      Matrix restored;
      for (const Index row : row_of) restored.push_back(permuted_plan[row]);
      EXPECT_LE(l1_distance(plan, restored), bound_for(c.precision)) << describe(c);
    }
  }
}

TEST(Classes, SeeTheKindsOfEdge) {
  // Each hub's leaves are indistinguishable in the undirected graph, but edge directions and
  // relation types split them into three groups.
  std::vector<Arc> arcs;
  Index nodes = 6;
  for (Index hub = 0; hub < 6; ++hub) {
    arcs.push_back({hub, (hub + 1) % 6, hub % 2});
    for (Index leaf = 0; leaf < 6 + hub; ++leaf, ++nodes)
      arcs.push_back(leaf % 3 == 0 ? Arc{nodes, hub, 0} : Arc{hub, nodes, leaf % 3 - 1});
  }
  const Problem problem = directed_copies(nodes, arcs, 2);
  Configuration with = on_tested_device();
  with.precision = Precision::f64;
  Configuration without = with;
  without.classes = Classes::off;
  const Parameters parameters = for_precision({}, Precision::f64);
  EXPECT_LT(solved_size(problem, with).nodes1, nodes);
  EXPECT_LE(l1_distance(entries_of(align(problem, parameters, with).plan),
                        entries_of(align(problem, parameters, without).plan)),
            bound_for(Precision::f64));
}

TEST(Relations, OnlyDirectionsTellATournamentsPlayersApart) {
  Problem problem = tournament(40);
  EXPECT_LT(hits_with(problem, Edges::undirected), 0.1);
  EXPECT_EQ(hits_with(problem, Edges::automatic), 1);
  EXPECT_EQ(hits_with(problem, Edges::automatic, 32), 1);
  problem.graph1.declared = problem.graph2.declared = Edges::automatic;
  EXPECT_EQ(hits_with(problem, Edges::automatic), 1);
}

TEST(Relations, TellLeavesApartInBothSolvers) {
  constexpr Index kHubs = 100;
  Random random(1);
  std::vector<Arc> arcs = random_arcs(kHubs, 4 * kHubs, 1, random);
  for (Index leaf = 0; leaf < 4 * kHubs; ++leaf)
    arcs.push_back({leaf / 4, kHubs + leaf, 1 + leaf % 4});
  const Problem problem = directed_copies(5 * kHubs, arcs, 5);
  for (const int candidates : {0, 32}) {
    EXPECT_LT(hits_with(problem, Edges::directed, candidates), 0.6);
    EXPECT_GT(hits_with(problem, Edges::automatic, candidates), 0.98);
  }
}

TEST(Relations, UndirectedEdgesGiveThePlanOfTheUndirectedGraphs) {
  Random random(1);
  const Problem problem = directed_copies(40, random_arcs(40, 120, 3, random), 3);
  Parameters parameters = fixed_schedule();
  const Problem plain =
      problem_of(problem.graph1.adjacency, problem.graph2.adjacency, problem.anchors);
  const Matrix expected = entries_of(align(plain, parameters).plan);
  EXPECT_NE(entries_of(align(problem, parameters).plan), expected);
  parameters.edges = Edges::undirected;
  EXPECT_EQ(entries_of(align(problem, parameters).plan), expected);
}

TEST(Relations, ATableOfAgreementThatCannotFitIsRefused) {
  constexpr Index kNodes = 800;
  std::vector<Arc> arcs(size_t{kNodes} * kNodes);
  for (Index k = 0; k < kNodes * kNodes; ++k) arcs[k] = {k / kNodes, k % 7, k};
  const Graph graph = make_directed_graph(kNodes, arcs);
  EXPECT_THAT(
      [&] {
        align({graph, graph, {{0, 0}}, {}}, fixed_schedule());
      },
      ::testing::ThrowsMessage<InputError>(
          ::testing::HasSubstr("the table of agreement between 640000 and 640000 relations")));
}

}  // namespace
}  // namespace fastalign::testing
