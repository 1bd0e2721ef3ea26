// Every MPI rank runs every test, so a rank that left a test early would make the others hang.

#include "pipeline/oracle.hpp"
#include "pipeline/problems.hpp"

#include "kernels/runtime/mpi/job.hpp"
#include "pipeline/matches/dense_plan.hpp"
#include "pipeline/matches/matching.hpp"
#include "pipeline/metrics/metrics.hpp"
#include "pipeline/model/refinement.hpp"
#include "pipeline/problem/share_problem.hpp"
#include "pipeline/settings/settings.hpp"
#include "support/errors.hpp"

#include <gmock/gmock.h>

#include <tuple>

namespace fastalign::testing {
namespace {

/// Returns a copy of a distributed plan, in which every rank holds all the rows.
Plan gathered(const Plan& plan) {
  const DensePlan& dense = *plan.dense();
  const Matrix entries = entries_of(plan);
  const DenseMatrix whole("whole", plan.rows(), dense.matrix.cols(), dense.matrix.element());
  for (Index i = 0; i < plan.rows(); ++i) {
    for (Index j = 0; j < plan.cols(); ++j)
      whole.row<float>(i)[dense.columns.class_of[j]] = static_cast<float>(entries[i][j]);
  }
  return Plan(whole, {}, dense.columns.class_of);
}

std::vector<std::tuple<Index, Index, Index, double>> fields_of(const std::vector<Match>& matches) {
  std::vector<std::tuple<Index, Index, Index, double>> fields;
  fields.reserve(matches.size());
  for (const Match& m : matches) fields.emplace_back(m.node1, m.node2, m.rank, m.score);
  return fields;
}

TEST(Distributed, PlansOfManyPanelsAndStripsAreThoseOfOneProcess) {
  // The aligner computes R1 R2ᵀ with its iterative PageRank solver if there are many anchors, and
  // with GEMM if there are few, so both cases are tested.
  Problem few_anchors = awkward_problem(150, 1200, 2);
  few_anchors.anchors.resize(3);
  Parameters brief;
  brief.outer = 3;
  for (const Problem& problem : {awkward_problem(700, 650, 1), few_anchors,
                                 with_attributes(awkward_problem(150, 90, 3), 7, 0.9)}) {
    for (const Configuration& c : configurations({16})) {
      if (!why_not_spread(c).empty()) continue;
      const Parameters parameters = for_precision(brief, c.precision);
      const Matrix spread = entries_of(align(problem, parameters, c).plan);
      Configuration alone = c;
      alone.network = nullptr;
      EXPECT_LE(l1_distance(spread, entries_of(align(problem, parameters, alone).plan)),
                bound_for(c.precision))
          << describe(c);
    }
  }
}

TEST(Distributed, NoRankHoldsMoreThanItsShareOfTheRows) {
  Configuration by_nodes = on_tested_device();
  by_nodes.classes = Classes::off;
  const Plan plan = align(awkward_problem(41, 30, 1), fixed_schedule(), by_nodes).plan;
  Index held = 0;
  for (Index i = 0; i < plan.rows(); ++i) held += plan.holds(i) ? 1 : 0;
  EXPECT_LE(held, 41 / rank_count(tested_network) + 1);
  EXPECT_EQ(sum_over_ranks(tested_network, held), 41);
}

TEST(Distributed, MatchesAndMetricsAreThoseOfTheWholePlan) {
  // With one anchor among isolated nodes, many rows compete for the same columns.
  for (const Problem& problem :
       {awkward_problem(70, 55, 4), problem_of(grid(1, 61), grid(1, 61), {{30, 30}}),
        problem_of(undirected(60, {}), undirected(50, {}), {{1, 2}})}) {
    std::vector<NodePair> pairs(50);
    for (Index i = 0; i < 50; ++i) pairs[i] = {i, i * 3 % 50};
    const auto read = [&](const Plan& plan) {
      const Metrics metrics = evaluate(plan, pairs);
      return std::tuple(
          fields_of(top_matches(plan, 4)), fields_of(one_to_one(plan, problem.anchors)),
          fields_of(one_to_one_matching(problem, plan)), surest_pairs(plan, problem.anchors),
          metrics.forward.expected.mrr, metrics.reverse.worst.mrr);
    };
    const Plan plan = align(problem, fixed_schedule(), on_tested_device()).plan;
    const auto spread = read(plan);
    const MarginalError error = marginal_error(plan);
    const Plan whole = gathered(plan);
    EXPECT_EQ(spread, read(whole));
    EXPECT_NEAR(error.rows, marginal_error(whole).rows, 1e-12);
    EXPECT_NEAR(error.columns, marginal_error(whole).columns, 1e-12);
  }
}

TEST(Distributed, RanksTakeTheFirstOnesProblemAndTuning) {
  const Problem expected = with_attributes(awkward_problem(30, 70, 5), 3, 0.8);
  Problem problem = this_rank(tested_network) == 0 ? expected : Problem{};
  if (this_rank(tested_network) == 0) problem.prior = {{1, 2, 3}};
  share_problem(tested_network, problem);
  EXPECT_EQ(std::exchange(problem.prior, {}).at(0).value, 3);
  Configuration own = on_tested_device();
  own.tuning = tuning_of_width(this_rank(tested_network) % 2 == 0 ? 8 : 32, own.precision);
  EXPECT_LE(l1_distance(entries_of(align(problem, fixed_schedule(), own).plan),
                        oracle_plan(expected, {})),
            1e-3);
}

TEST(Distributed, OneRanksBadInputIsThrownOnAll) {
  const auto refuse_on_the_last = [] {
    if (this_rank(tested_network) + 1 == rank_count(tested_network))
      throw InputError("no such file");
  };
  EXPECT_THAT([&] { together(tested_network, refuse_on_the_last); },
              ::testing::ThrowsMessage<InputError>(::testing::EndsWith("no such file")));
}

}  // namespace
}  // namespace fastalign::testing

int main(int argc, char** argv) {
  const std::unique_ptr<fastalign::mpi::Job> job = fastalign::mpi::join_job();
  fastalign::testing::tested_network = &job->network();
  agree_on_message_length(&job->network());
  ::testing::InitGoogleMock(&argc, argv);
  const int status = RUN_ALL_TESTS();
  job->finish();
  return status;
}
