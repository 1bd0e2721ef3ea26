// Compares the memory traffic that each kernel declares with the accesses that it really makes.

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

  /// Runs a kernel once, and returns its own estimate of its FLOPs and memory traffic. The bytes
  /// that it really accessed are left in rig().
  Work count(const std::string& name, const Configuration& configuration) const {
    rig() = {};
    const KernelEntry& entry = find_kernel(name);
    const auto kernel = entry.prepare(workload, configuration);
    rig().launches.clear();
    rig().counts_bytes = true;
    kernel->run();
    return entry.work(workload, configuration);
  }

  // This size needs no row padding, and the graphs have so few edges that their bytes hardly count.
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
      // The paper's log-domain Sinkhorn reads each row twice, and the row has left the cache by the
      // second pass. So all of its reads count as traffic, and not only the first.
      const double seen = entry.name == "log_sinkhorn" ? rig().all_bytes : rig().least_bytes;
      // These kernels' estimates of their traffic include the sparse operand, which this test does
      // not measure, so they get a wider tolerance.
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
