#include "oracle.hpp"
#include "problems.hpp"

#include "kernels/operations/availability.hpp"
#include "kernels/operations/transport.hpp"
#include "kernels/runtime/ranks.hpp"
#include "kernels/runtime/simd_target.hpp"
#include "kernels/runtime/work_queue.hpp"
#include "pipeline/align.hpp"
#include "pipeline/model/storage.hpp"

#include <gmock/gmock.h>

namespace fastalign::testing {
namespace {

class Compressed : public ::testing::Test {
 protected:
  void SetUp() override {
    if (conflict_with_compression(on_tested_device())) GTEST_SKIP() << "only cpu compresses";
  }
  void TearDown() override { cpu::force_simd_target(""); }

  static Configuration with(Compression compression, Precision precision = Precision::f32) {
    Configuration configuration = on_tested_device();
    configuration.compression = compression;
    configuration.precision = precision;
    return configuration;
  }

  /// Returns two copies of a random graph, whose plan concentrates within a few iterations.
  static Problem easy_problem(Index nodes) {
    Random random(7);
    std::vector<SparseEntry> edges(Offset{4} * nodes);
    for (SparseEntry& edge : edges)
      edge = {static_cast<Index>(random.below(nodes)), static_cast<Index>(random.below(nodes))};
    Problem problem = copies_of(undirected(nodes, edges));
    problem.anchors.assign(problem.truth.begin(), problem.truth.begin() + nodes / 5);
    return problem;
  }

  static double sinkhorn_bytes(const Alignment& alignment) {
    const auto is_sinkhorn = [](const Step& step) { return step.name == "sinkhorn"; };
    return std::find_if(alignment.steps.begin(), alignment.steps.end(), is_sinkhorn)->bytes;
  }
};

TEST_F(Compressed, ConcentratedPlanIsWithinTheBoundOfF32AndSinkhornReadsLess) {
  const Problem problem = easy_problem(403);
  const Parameters parameters = fixed_schedule();
  const Matrix exact =
      entries_of(align(problem, parameters, with(Compression::off, Precision::f64)).plan);
  const double all_bytes = sinkhorn_bytes(align(problem, parameters, with(Compression::off)));
  for (const std::string& target : tested_simd_targets()) {
    cpu::force_simd_target(target);
    const Alignment compressed = align(problem, parameters, with(Compression::on));
    EXPECT_LE(l1_distance(entries_of(compressed.plan), exact), bound_for(Precision::f32)) << target;
    EXPECT_LT(sinkhorn_bytes(compressed), all_bytes / 2) << target;
  }
}

TEST_F(Compressed, EveryWidthOfPanelsAndStripsGivesThePlan) {
  const Problem problem = awkward_problem(150, 170, 3);
  Parameters parameters;
  parameters.outer = 3;
  const Matrix exact = entries_of(align(problem, parameters, with(Compression::off)).plan);
  for (const int width : {8, 16, 32, 64, 128}) {
    Configuration configuration = with(Compression::on);
    configuration.tuning = {width, width, 1, 64};
    EXPECT_LE(l1_distance(entries_of(align(problem, parameters, configuration).plan), exact),
              bound_for(Precision::f32))
        << width;
  }
}

TEST_F(Compressed, DiffusePlanIsNotTruncated) {
  const Problem problem = awkward_problem(90, 130, 1);
  Parameters parameters = fixed_schedule();
  parameters.lambda_a = 2;
  // With gamma = 0 the node cost is not propagated over the graphs, so this covers the code that
  // only copies it.
  parameters.gamma = 0;
  const Alignment plain = align(problem, parameters, with(Compression::off));
  const Alignment compressed = align(problem, parameters, with(Compression::on));
  EXPECT_EQ(sinkhorn_bytes(compressed), sinkhorn_bytes(plain));
  EXPECT_LE(l1_distance(entries_of(compressed.plan), entries_of(plain.plan)), 1e-4);
}

TEST_F(Compressed, SinkhornTakesAllOfKOnceTheScalingsSpread) {
  // The cost is chosen so that exp(−cost/ε) is large only along a curve on which many rows share
  // the first columns. Sinkhorn's scaling vectors must then span a wide range.
  constexpr Index kSize = 512;
  const Range own = rank_share(tested_network, kSize);
  TransportCost cost;
  cost.fixed = DenseMatrix("cost", own.end - own.begin, kSize, Element::fixed16, 1.0 / 64);
  for (Index i = own.begin; i < own.end; ++i) {
    for (Index j = 0; j < kSize; ++j)
      cost.fixed.set(i - own.begin, j, std::abs(j - 1.0 * i * i / kSize));
  }
  cost.row_term.resize(kSize);
  cost.column_term.resize(kSize);
  cost.discounted.assign(kSize, -1);
  const SparseMatrix empty = undirected(kSize, {});
  cost.edge = cost.neighbour = {0, empty, empty};

  std::vector<DenseMatrix> plans;
  for (const Compression compression : {Compression::off, Compression::on}) {
    Workspace workspace;
    plans.emplace_back("plan", cost.fixed.rows(), kSize, Element::f32);
    const auto transport =
        make_transport(cost, plans.back(), Start::uniform, with(compression), workspace);
    transport->multiply();
    transport->assemble_cost();
    transport->sinkhorn(2);
    EXPECT_EQ(transport->truncated_share().has_value(), compression == Compression::on);
    transport->sinkhorn(28);
    EXPECT_FALSE(transport->truncated_share().has_value());
    transport->update_plan(0);
  }
  double distance = 0;
  for (Index i = 0; i < cost.fixed.rows(); ++i) {
    for (Index j = 0; j < kSize; ++j) distance += std::abs(plans[0].at(i, j) - plans[1].at(i, j));
  }
  EXPECT_LE(distance, 1e-5);
}

TEST_F(Compressed, RunsRepeatBitForBitThoughWorkersHelpEachOther) {
  const Problem problem = easy_problem(520);
  Configuration narrow = with(Compression::on);
  narrow.tuning = {8, 8, 1, 16};
  Parameters parameters;
  parameters.outer = 5;
  EXPECT_EQ(l1_distance(entries_of(align(problem, parameters, narrow).plan),
                        entries_of(align(problem, parameters, narrow).plan)),
            0);
}

TEST(AutomaticCompression, IsForLargeProblemsWithOurKernelsAndParametersThatTolerateIt) {
  const auto compresses = [](const Parameters& parameters, Index nodes, const Configuration& c) {
    return with_compression_for(parameters, nodes, nodes, c).compression == Compression::on;
  };
  EXPECT_TRUE(compresses({}, 2048, {}));
  EXPECT_FALSE(compresses({}, 2047, {}));
  Parameters sharp;
  sharp.lambda_p = sharp.lambda_n = sharp.lambda_a = 0.002;
  EXPECT_FALSE(compresses(sharp, 5000, {}));
  Parameters by_edges;
  by_edges.lambda_e = 1;
  EXPECT_FALSE(compresses(by_edges, 5000, {}));

  Configuration papers;
  papers.classes = Classes::off;
  EXPECT_FALSE(compresses({}, 5000, papers));
  Configuration wide;
  wide.precision = Precision::f64;
  EXPECT_FALSE(compresses({}, 5000, wide));
  wide.compression = Compression::on;
  EXPECT_THAT(why_unsupported(wide), ::testing::HasSubstr("does not go with precision f64"));
}

TEST(Storage, AvoidsSixteenBitsWhereAttributesWouldMagnifyTheRounding) {
  const auto storage = [](Index nodes, double attribute, Precision precision) {
    Problem problem = problem_of(undirected(nodes, {}), undirected(nodes, {}), {});
    const ModelAttributes none = no_attributes(problem);
    const SparseMatrix x = from_entries(nodes, 1, {{0, 0, attribute}}, Duplicates::sum);
    const ModelAttributes given{x, x};
    Configuration configuration;
    configuration.precision = precision;
    return with_storage_for(ModelInput{problem, attribute == 0 ? none : given, {}}, {},
                            configuration);
  };
  EXPECT_EQ(storage(3000, 1, Precision::f32).compression, Compression::on);
  EXPECT_EQ(storage(3000, -1, Precision::f32).compression, Compression::off);
  EXPECT_EQ(storage(3000, -1, Precision::mixed).precision, Precision::mixed);
  EXPECT_EQ(storage(100, 0, Precision::mixed).precision, Precision::mixed);
  EXPECT_EQ(storage(100, 1, Precision::mixed).precision, Precision::f32);
}

TEST_F(Compressed, FixedPointHoldsTheCostsOfNegativeAttributes) {
  const Problem problem = with_attributes(awkward_problem(40, 50, 2), 2, 0.9);
  Parameters parameters;
  parameters.outer = 1;
  EXPECT_LE(l1_distance(entries_of(align(problem, parameters, with(Compression::on)).plan),
                        oracle_plan(problem, parameters)),
            bound_for(Precision::f32));
}

TEST(WorkQueue, LetsOneWorkerFinishTheSharesOfThoseThatNeverCome) {
  const Index count = 1000 * thread_count() + 3;
  WorkQueue queue(count, 16, 48);
  std::vector<int> taken(count);
  while (const std::optional<Range> piece = queue.take(thread_count() - 1)) {
    EXPECT_EQ(piece->begin % 16, 0);
    for (Index item = piece->begin; item < piece->end; ++item) ++taken[item];
  }
  EXPECT_THAT(taken, ::testing::Each(1));
}

}  // namespace
}  // namespace fastalign::testing
