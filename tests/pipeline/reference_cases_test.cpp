#include "graphs.hpp"
#include "pipeline/oracle.hpp"

#include "kernels/runtime/simd_target.hpp"

#include <gtest/gtest.h>
#include <iostream>
#include <map>
#include <nlohmann/json.hpp>

#include <fstream>

namespace fastalign::testing {
namespace {

using nlohmann::json;

struct ReferenceCase {
  std::string name;
  Problem problem;
  Parameters parameters;
  Matrix plan;
};

Graph graph_of(const json& item, const std::string& side) {
  std::vector<Edge> edges;
  for (const json& edge : item["edges" + side]) edges.push_back({edge[0], edge[1], edge[2]});
  Graph graph = make_graph(item["n" + side], edges);
  for (const json& row : item["attributes" + side]) {
    graph.attributes.width = static_cast<Index>(row.size());
    for (const double value : row) graph.attributes.values.push_back(value);
  }
  return graph;
}

/// Reads one graph of a JSON test case. An edge is [from, to, weight] in a directed case, and
/// [head, relation, tail] in a case with relation types.
Graph directed_graph_of(const json& item, const std::string& side) {
  std::vector<Arc> arcs;
  std::map<std::string, Index> relations;
  for (const json& edge : item["edges" + side]) {
    if (item["edges"] == "directed") {
      arcs.push_back({edge[0], edge[1], 0, edge[2]});
    } else {
      const auto relation = relations.emplace(edge[1], static_cast<Index>(relations.size()));
      arcs.push_back({edge[0], edge[2], relation.first->second});
    }
  }
  return make_directed_graph(item["n" + side], arcs);
}

json fixture(const std::string& name) {
  // The archive that ci/gpu-check packs sets this variable to its own copy of the fixtures.
  const char* moved = std::getenv("FASTALIGN_TEST_FIXTURES");
  const std::string folder = moved != nullptr ? moved : FASTALIGN_FIXTURES;
  return json::parse(std::ifstream(folder + "/" + name));
}

std::vector<ReferenceCase> reference_cases() {
  std::vector<ReferenceCase> cases;
  for (const json& item : fixture("relation-cases.json")) {
    Problem problem{directed_graph_of(item, "1"), directed_graph_of(item, "2"), {}, {}};
    for (const json& pair : item["anchors"]) problem.anchors.push_back({pair[0], pair[1]});
    Parameters parameters;
    parameters.outer = item["parameters"]["outer"].get<int>();
    parameters.lambda_r = item["parameters"]["lambda_r"];
    cases.push_back({item["name"], problem, parameters, item["plan"].get<Matrix>()});
  }
  for (const json& item : fixture("reference-cases.json")) {
    Problem problem{graph_of(item, "1"), graph_of(item, "2"), {}, {}};
    for (const json& pair : item["anchors"]) problem.anchors.push_back({pair[0], pair[1]});
    for (const json& score : item.value("prior", json::array())) {
      problem.prior.push_back({score[0], score[1], score[2]});
    }
    const json& p = item["parameters"];
    cases.push_back({item["name"],
                     problem,
                     {p["alpha"], p["beta"], p["gamma"], p["lambda_p"], p["lambda_n"],
                      p["lambda_a"], p["lambda_e"], p["damping"], p["outer"], p["inner"]},
                     item["plan"].get<Matrix>()});
    cases.back().parameters.prior_weight = p.value("prior_weight", 0.4);
  }
  return cases;
}

void expect_every_case(const std::vector<Configuration>& variants) {
  const std::vector<ReferenceCase> cases = reference_cases();
  ASSERT_EQ(cases.size(), 13U);
  std::map<Precision, double> farthest;
  for (const ReferenceCase& item : cases) {
    for (const Configuration& c : variants) {
      const Alignment result = align(item.problem, for_precision(item.parameters, c.precision), c);
      const double distance = l1_distance(entries_of(result.plan), item.plan);
      EXPECT_LE(distance, bound_for(c.precision))
          << item.name << ": " << describe(c) << ", " << cpu::simd_target();
      farthest[c.precision] = std::max(farthest[c.precision], distance);
    }
  }
  for (const auto& [precision, distance] : farthest) {
    std::cout << "In " << name_of(precision)
              << ", the largest L1 distance from a reference plan is " << distance << '\n';
  }
}

TEST(ReferenceCases, HoldInEveryCombinationAndAtEveryBlockWidth) {
  expect_every_case(configurations({8, 16, 32, 64, 128, 256}));
}

TEST(ReferenceCases, HoldOnEverySimdTarget) {
  for (const std::string& target : tested_simd_targets()) {
    cpu::force_simd_target(target);
    expect_every_case(configurations());
  }
  cpu::force_simd_target("");
}

TEST(ReferenceCases, HoldForTheOracleOfTheOtherTests) {
  for (const ReferenceCase& item : reference_cases()) {
    if (aligns_by_structure(item.problem) || !item.problem.prior.empty() ||
        !item.problem.graph1.arcs.empty())
      continue;
    EXPECT_LE(l1_distance(oracle_plan(item.problem, item.parameters), item.plan), 1e-8)
        << item.name;
  }
}

}  // namespace
}  // namespace fastalign::testing
