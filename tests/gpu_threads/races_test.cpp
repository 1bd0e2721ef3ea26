#include "gpu_threads/thread_teams.hpp"
#include "graphs.hpp"

#include "kernels/operations/gemm.hpp"
#include "kernels/operations/plan_scans.hpp"
#include "kernels/registry/registry.hpp"

#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>

// NOLINTNEXTLINE(readability-identifier-naming): ThreadSanitizer's name
extern "C" [[gnu::visibility("default")]] const char* __tsan_default_options() {
  return "halt_on_error=1:atexit_sleep_ms=0";
}

namespace fastalign::testing {
namespace {

/// Checks every GPU kernel against its reference. It uses the hip device, which calls no vendor
/// library and so has the most kernels of our own.
void check_every_kernel() {
  // With 130 rows, both the SpMM and Sinkhorn split their rows between two teams.
  const Workload tall{awkward_graph(130, 1), awkward_graph(9, 2)};
  // These sizes exceed one 32 × 32 tile in both dimensions.
  const Workload square{awkward_graph(35, 3), awkward_graph(38, 4)};
  const Workload small{awkward_graph(6, 5), awkward_graph(11, 6)};
  // With 1100 columns, a thread makes more than one vector load from each row.
  const Workload wide{awkward_graph(3, 7), awkward_graph(1100, 8)};
  const auto check = [](const char* name, const Workload& workload, Precision precision,
                        bool fusion = true) {
    const Configuration configuration{Products::blocked, fusion, precision, Device::hip, {}};
    EXPECT_EQ(find_kernel(name).prepare(workload, configuration)->check(), "")
        << name << ", " << describe(configuration);
  };
  check("outer_iteration", square, Precision::mixed);
  check("outer_iteration", tall, Precision::f32);
  check("outer_iteration", wide, Precision::mixed);
  check("outer_iteration", small, Precision::f64, false);
  check("log_sinkhorn", small, Precision::f32);
  check("spmm", tall, Precision::f32);
  check("two_sided", square, Precision::f64);
  check("transpose", square, Precision::f32);
  check("sddmm", square, Precision::f32);
  check("dissimilarity", small, Precision::f32);

  const DenseMatrix a("a", 9, 70, Element::f32, 1, Device::hip);
  const DenseMatrix product("product", 9, 9, Element::f32, 1, Device::hip);
  a.fill(2);
  library::gemm(a, a, library::Second::transposed, product);
  EXPECT_EQ(product.at(8, 8), 280);

  a.set(8, 69, 3);
  const std::vector<double> sizes(70, 1);
  EXPECT_EQ(largest_entries(a.slab(8, 1), sizes).entries.columns, std::vector<Index>{69});
  EXPECT_EQ(placings_in_rows(a, {{8, 0, 2}}, sizes).at(0).tied, 69);
  EXPECT_EQ(placings_in_columns(a, {{0, 69, 2}}, sizes).at(0).above, 1);
}

std::set<std::string> barriers_in_the_source() {
  std::set<std::string> sites;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(FASTALIGN_KERNELS)) {
    if (!entry.is_regular_file()) continue;
    std::ifstream file(entry.path());
    int number = 1;
    for (std::string line; std::getline(file, line); ++number) {
      if (line.find(".team_barrier()") == std::string::npos) continue;
      sites.insert(barrier_site(entry.path(), number));
    }
  }
  return sites;
}

class GpuThreads : public ::testing::Test {
 protected:
  void SetUp() override {
    portable::stand_in_for(Device::hip);
    rig() = {};
    if (!start_threads()) GTEST_SKIP() << "this machine allows too few threads";
  }
};

TEST_F(GpuThreads, KernelsMatchTheirReferencesWithNoRace) {
  rig().in_threads = [](const std::string&) { return true; };
  check_every_kernel();
}

TEST_F(GpuThreads, RemovingAnyBarrierMakesARace) {
#ifndef FASTALIGN_HAS_TSAN
  GTEST_SKIP() << "this build has no ThreadSanitizer, so no race could show";
#endif
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const auto check_without = [](const std::string& site) {
    check_every_kernel();
    rig().in_threads = [labels = rig().launches_at_barrier[site]](const std::string& label) {
      return labels.count(label) > 0;
    };
    rig().removed_barrier = site;
    // The check is repeated, because ThreadSanitizer tracks only 256 threads at a time and can miss
    // a race among more.
    for (int pass = 0; pass < 10; ++pass) check_every_kernel();
  };
  const std::set<std::string> sites = barriers_in_the_source();
  ASSERT_GE(sites.size(), 5U);
  for (const std::string& site : sites) {
    EXPECT_DEATH(check_without(site), "ThreadSanitizer: data race") << site;
  }
}

}  // namespace
}  // namespace fastalign::testing
