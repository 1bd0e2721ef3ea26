// What the kernels declare, against what they are seen to touch.

#include "gpu_threads/thread_teams.hpp"
#include "graphs.hpp"

#include "kernels/registry/registry.hpp"

#include <gmock/gmock.h>

namespace fastalign::testing {
namespace {

class Traffic : public ::testing::Test {
 protected:
  void SetUp() override { portable::stand_in_for(Device::hip); }
  void TearDown() override { rig() = {}; }

  /// Leaves the counts of one run in the rig.
  Work count(const std::string& name, const Configuration& configuration) const {
    rig() = {};
    const KernelEntry& entry = find_kernel(name);
    const auto kernel = entry.prepare(workload, configuration);
    rig().launches.clear();
    rig().counts_bytes = true;
    kernel->run();
    return entry.work(workload, configuration);
  }

  // With no padding, and so few edges that the graphs' own bytes hardly count.
  Workload workload{grid(1, 160), grid(1, 160)};
  double matrix = 160.0 * 160 * sizeof(float);
};

TEST_F(Traffic, EachKernelDeclaresWhatItMoves) {
  int checked = 0;
  for (const KernelEntry& entry : kernel_registry()) {
    for (const auto& [precision, fusion] :
         {std::pair(Precision::f32, true), {Precision::mixed, true}, {Precision::mixed, false}}) {
      const Configuration c{Products::blocked, fusion, precision, Device::hip, {}};
      if (!entry.why_unavailable(c).empty() || (!fusion && !entry.varies_with_fusion)) continue;
      const double declared = count(entry.name, c).bytes;
      // No cache holds a row for the paper's second pass.
      const double seen = entry.name == "log_sinkhorn" ? rig().all_bytes : rig().least_bytes;
      // These also declare their sparse operand, which is not seen.
      const bool has_graph =
          entry.name == "spmm" || entry.name == "sddmm" || entry.name == "positions";
      const double graph_share = entry.name == "sddmm" ? 0.2 : 0.05;
      EXPECT_GE(declared, 0.99 * seen) << entry.name << ", " << describe(c);
      EXPECT_LE(declared, (1.01 + (has_graph ? graph_share : 0)) * seen)
          << entry.name << ", " << describe(c);
      ++checked;
    }
  }
  EXPECT_GE(checked, 32);
}

TEST_F(Traffic, AnOuterIterationMovesAtMost19MatricesAndExponentiatesOnce) {
  count("outer_iteration", {Products::blocked, true, Precision::f32, Device::hip, {}});
  RecordProperty("matrices", std::to_string(rig().least_bytes / matrix));
  EXPECT_LE(rig().least_bytes / matrix, 19);
  EXPECT_EQ(rig().launches["exponentiate"], 1);
  for (const char* label : {"exp", "log_sinkhorn", "log_plan_update", "transpose"}) {
    EXPECT_EQ(rig().launches[label], 0) << label;
  }
}

}  // namespace
}  // namespace fastalign::testing
