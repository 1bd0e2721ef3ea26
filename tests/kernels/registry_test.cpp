#include "graphs.hpp"

#include "kernels/devices/cpu/sweeps.hpp"
#include "kernels/registry/cases.hpp"
#include "kernels/registry/registry.hpp"
#include "kernels/runtime/simd_target.hpp"
#include "support/errors.hpp"

#include <gmock/gmock.h>

namespace fastalign::testing {
namespace {

using ::testing::HasSubstr;

bool is_distinct_variant(const KernelEntry& entry, const Configuration& c) {
  return (entry.varies_with_products || c.products == Products::blocked) &&
         (entry.varies_with_fusion || c.fusion) &&
         (entry.is_tuned(c) || c.tuning.block_width == Tuning().block_width);
}

/// Checks each distinct, available variant of a kernel against its reference, and returns how many
/// ran.
int check_variants(const KernelEntry& entry, const Workload& workload,
                   const std::vector<Configuration>& variants) {
  int count = 0;
  for (const Configuration& configuration : variants) {
    if (!is_distinct_variant(entry, configuration)) continue;
    if (!entry.why_unavailable(configuration).empty()) continue;
    const auto kernel = entry.prepare(workload, configuration);
    kernel->run();
    kernel->run();
    EXPECT_EQ(kernel->check(), "") << workload.graph1.rows << " × " << workload.graph2.rows << ", "
                                   << describe(configuration) << ", " << cpu::simd_target();
    ++count;
  }
  return count;
}

class EveryKernel : public ::testing::TestWithParam<std::string> {
 protected:
  void SetUp() override {
    if (const std::string reason = entry().why_unavailable(configurations().front());
        !reason.empty()) {
      GTEST_SKIP() << reason;
    }
  }
  void TearDown() override { cpu::force_simd_target(""); }
  static const KernelEntry& entry() { return find_kernel(GetParam()); }
};

TEST_P(EveryKernel, MatchesItsReferenceOnEveryTargetAndAwkwardShape) {
  const std::vector<std::pair<Index, Index>> shapes{{1, 1}, {1, 37}, {37, 1}, {16, 32}, {43, 29}};
  for (const std::string& target : tested_simd_targets()) {
    cpu::force_simd_target(target);
    ASSERT_EQ(cpu::simd_target(), target);
    for (const auto& [n1, n2] : shapes) {
      const Workload workload{awkward_graph(n1, 1), awkward_graph(n2, 2)};
      EXPECT_GT(check_variants(entry(), workload, configurations({8, 64})), 0);
    }
  }
}

TEST_P(EveryKernel, MatchesItsReferenceAtEveryTuning) {
  // These sizes span several of the largest blocks, and are multiples of no block size.
  const Workload workload{awkward_graph(329, 3), awkward_graph(531, 4)};
  std::vector<Configuration> variants;
  for (const Precision precision : {Precision::f32, Precision::f64, Precision::mixed}) {
    for (const TuningParameter& parameter : tuning_parameters()) {
      for (const int value : parameter.values) {
        Configuration configuration;
        configuration.precision = precision;
        configuration.device = tested_device();
        configuration.tuning.*parameter.field = value;
        if (entry().is_tuned(configuration) || value == 64) variants.push_back(configuration);
        configuration.compression = Compression::on;
        if (entry().varies_with_fusion || entry().is_tuned(configuration))
          variants.push_back(configuration);
      }
    }
  }
  EXPECT_GT(check_variants(entry(), workload, variants), 0);
}

TEST_P(EveryKernel, WorksOnGraphsWithNoEdges) {
  EXPECT_GT(check_variants(entry(), {undirected(5, {}), undirected(9, {})}, configurations()), 0);
}

TEST_P(EveryKernel, DeclaresWorkThatGrowsWithTheProblem) {
  const Work small = entry().work({grid(8, 8), grid(8, 8)}, {});
  const Work large = entry().work({grid(32, 32), grid(32, 32)}, {});
  EXPECT_GT(small.bytes, 0);
  EXPECT_EQ(small.flops > 0, entry().name != "transpose");
  if (entry().takes_candidates) {
    EXPECT_NEAR(large.bytes / small.bytes, 16, 2);
    EXPECT_GT(large.flops, 15 * small.flops);
  } else {
    EXPECT_GT(large.bytes, 16 * small.bytes);
    if (small.flops > 0) {
      EXPECT_GT(large.flops, 16 * small.flops);
    }
  }
  EXPECT_GT(large.memory_bytes, small.memory_bytes);
}

std::vector<std::string> kernel_names() {
  std::vector<std::string> names;
  for (const KernelEntry& entry : kernel_registry()) names.push_back(entry.name);
  return names;
}

INSTANTIATE_TEST_SUITE_P(Registry, EveryKernel, ::testing::ValuesIn(kernel_names()),
                         [](const auto& test) { return test.param; });

TEST(Registry, RowsOfSeveralChunksAreFinishedWhole) {
  const Workload workload{awkward_graph(37, 3), awkward_graph(2 * cpu::kChunk + 83, 4)};
  for (const char* name : {"two_sided", "outer_iteration", "dissimilarity"}) {
    EXPECT_GT(check_variants(find_kernel(name), workload, configurations()), 0) << name;
  }
}

TEST(Registry, SpmmTakesAnyWidth) {
  for (const Index width : {1, 7, 16, 17, 100, 1100}) {
    const Workload workload{awkward_graph(50, 5), awkward_graph(3, 6), width};
    EXPECT_GT(check_variants(find_kernel("spmm"), workload, configurations({8, 64, 256})), 0);
  }
}

TEST(Registry, SparseKernelsTakeAnyCountOfCandidates) {
  const Workload workload{awkward_graph(90, 7), awkward_graph(140, 8)};
  for (const KernelEntry& entry : kernel_registry()) {
    for (const int candidates : {1, 3, 17, 500}) {
      Configuration configuration;
      configuration.candidates = candidates;
      if (!entry.takes_candidates) continue;
      EXPECT_EQ(check_variants(entry, workload, {configuration}), 1) << entry.name;
    }
  }
}

TEST(Registry, SparseGainsSkipAPairOfHubsAndHashManyColumns) {
  for (const auto& [n1, n2] : {std::pair{2600, 2600}, {20, 70'000}}) {
    const Workload workload{awkward_graph(n1, 1), awkward_graph(n2, 2)};
    EXPECT_EQ(check_variants(find_kernel("sparse_gains"), workload, {{}}), 1);
  }
}

TEST(Registry, NamesTheKernelsWhenAskedForAnUnknownOne) {
  EXPECT_THAT([] { find_kernel("spmv"); }, ::testing::ThrowsMessage<InputError>(HasSubstr("spmm")));
}

TEST(Registry, ChecksCatchAWrongEntryAndAnUnwrittenOne) {
  const DenseMatrix matrix("matrix", 3, 2, Element::f32);
  const auto ones = [](Index) { return reference::Row{1, 1}; };
  matrix.fill(1);
  EXPECT_EQ(registry::compare_matrix(matrix, ones, {1e-5}), "");
  matrix.set(2, 1, 1.0001);
  EXPECT_THAT(registry::compare_matrix(matrix, ones, {1e-5}), HasSubstr("(2, 1)"));
  registry::spoil(matrix);
  EXPECT_THAT(registry::compare_matrix(matrix, ones, {1e-5}), HasSubstr("nan"));
}

}  // namespace
}  // namespace fastalign::testing
