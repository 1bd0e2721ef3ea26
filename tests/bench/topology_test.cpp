// Tests thread placement and tuning on simulated machines, built as hwloc synthetic topologies.

#include "experiments/bench/running/likwid.hpp"
#include "experiments/bench/running/measure.hpp"
#include "kernels/devices/library/blas_threading.hpp"
#include "support/errors.hpp"
#include "tuning/choice.hpp"
#include "tuning/machine/calibration.hpp"
#include "tuning/search/guess.hpp"
#include "tuning/stored_choice.hpp"

#include <gmock/gmock.h>
#include <hwloc.h>

#include <numeric>

namespace fastalign::bench {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

std::vector<int> cpus_from(int first, int count) {
  std::vector<int> cpus(count);
  std::iota(cpus.begin(), cpus.end(), first);
  return cpus;
}

Topology synthetic(const char* description, const std::optional<std::vector<int>>& allowed,
                   const std::vector<const char*>& kinds = {}) {
  hwloc_topology_t source = nullptr;
  hwloc_topology_init(&source);
  EXPECT_EQ(hwloc_topology_set_synthetic(source, description), 0);
  EXPECT_EQ(hwloc_topology_load(source), 0);
  for (size_t speed = 0; speed < kinds.size(); ++speed) {
    hwloc_bitmap_t cpus = hwloc_bitmap_alloc();
    hwloc_bitmap_list_sscanf(cpus, kinds[speed]);
    EXPECT_EQ(hwloc_cpukinds_register(source, cpus, static_cast<int>(speed), 0, nullptr, 0), 0);
    hwloc_bitmap_free(cpus);
  }
  Topology topology = describe_topology(source, allowed);
  hwloc_topology_destroy(source);
  return topology;
}

/// Returns two sockets of 64 cores, in eight NUMA nodes. Core c has the hardware threads c and c +
/// 128, as on Linux.
Topology two_sockets(const std::optional<std::vector<int>>& allowed = {}) {
  return synthetic(
      "pack:2 numa:4 l3:2(size=33554432) l2:8(size=524288) core:1 pu:2(indexes=2*128:1*2)",
      allowed);
}

/// Returns the two-socket machine restricted to cores 16 to 31, with both threads of each.
Topology part_of_a_socket() {
  std::vector<int> cpus = cpus_from(16, 16);
  for (const int sibling : cpus_from(144, 16)) cpus.push_back(sibling);
  return two_sockets(cpus);
}

/// Returns a hybrid CPU: four slow cores with one hardware thread each, then four fast with two.
Topology desktop() {
  return synthetic("pack:1 l3:1(size=16777216) l2:8(size=2097152) core:1 pu:2",
                   std::vector{0, 2, 4, 6, 8, 9, 10, 11, 12, 13, 14, 15}, {"0-7", "8-15"});
}

std::vector<Place> default_places(const Topology& topology) {
  const OpenMpWishes wishes{topology.machine.cpus};
  return places_for(topology, wishes, threads_on_cores(topology, wishes));
}

TEST(Pinning, GivesEachCoreOfTheCpusetOneThread) {
  const std::vector<Place> whole = default_places(two_sockets());
  ASSERT_EQ(whole.size(), 128U);
  for (int core = 0; core < 128; ++core) EXPECT_THAT(whole[core], ElementsAre(core, core + 128));
  const std::vector<Place> part = default_places(part_of_a_socket());
  ASSERT_EQ(part.size(), 16U);
  EXPECT_THAT(part.front(), ElementsAre(16, 144));
  EXPECT_THAT(default_places(two_sockets(std::vector{3, 200})), ElementsAre(Place{3}, Place{200}));
  const std::vector<Place> mixed = default_places(desktop());
  ASSERT_EQ(mixed.size(), 8U);
  EXPECT_THAT(mixed[3], ElementsAre(6));
  EXPECT_THAT(mixed[4], ElementsAre(8, 9));
}

TEST(Pinning, GivesWayToOpenMpAndToOtherProcesses) {
  const Topology node = two_sockets();
  EXPECT_EQ(threads_on_cores(node, {200, true, false}), 200);
  // OpenMP offers 64 threads here, as it would to one of four unbound MPI ranks.
  EXPECT_EQ(threads_on_cores(node, {64}), 32);
  EXPECT_EQ(threads_on_cores(node, {256, false, false, 100}), 100);
  EXPECT_EQ(threads_on_cores(node, {256, false, false, 200}), 128);
  EXPECT_THAT(places_for(node, {256, false, true}, 128), IsEmpty());
  EXPECT_THAT(places_for(node, {256}, 32), IsEmpty());
  EXPECT_THAT(places_for(node, {256}, 257), IsEmpty());
  const std::vector<Place> all = places_for(node, {256}, 256);
  EXPECT_THAT(std::vector(all.begin(), all.begin() + 3),
              ElementsAre(Place{0}, Place{128}, Place{1}));
}

TEST(GuessOnANode, NarrowsAsThreadsShareTheCaches) {
  const auto width = [](const Topology& topology, Index nodes, int threads) {
    return guess_tuning(topology.machine, nodes, nodes, Precision::f32, threads).block_width;
  };
  EXPECT_EQ(width(two_sockets(), 12000, 128), 64);
  EXPECT_EQ(width(two_sockets(), 12000, 256), 32);
  EXPECT_EQ(width(part_of_a_socket(), 12000, 16), 64);
  EXPECT_EQ(width(part_of_a_socket(), 12000, 32), 32);
  EXPECT_EQ(width(desktop(), 30000, 2), 64);
  EXPECT_EQ(width(desktop(), 30000, 8), 32);
}

TEST(GuessOnANode, GivesWayToATuningForOneThreadOnEachCpu) {
  const Machine machine = two_sockets().machine;
  const ProblemShape shape{1000, 1000, 10, 10};
  const auto entry = [&](int threads, int width) {
    return TuningEntry{tuning_key(machine, {}, threads), shape, {width, 16}, 1, true, ""};
  };
  const auto chosen = [&](const std::vector<TuningEntry>& entries, int threads) {
    return choose_tuning_from({"file", {}, entries}, machine, shape, {}, threads)
        .tuning.block_width;
  };
  EXPECT_EQ(chosen({entry(256, 8)}, 128), 8);
  EXPECT_EQ(chosen({entry(128, 16)}, 256), 16);
  EXPECT_EQ(chosen({entry(256, 8), entry(128, 16)}, 128), 16);
  EXPECT_EQ(chosen({entry(256, 8)}, 64), 64);
}

TEST(LikwidCpus, AreOnDistinctCoresAndRightInACpuset) {
  EXPECT_EQ(cpus_to_count(two_sockets(), 8).list, "0,16,32,48,64,80,96,112");
  EXPECT_THAT(cpus_to_count(two_sockets(), 8).confinement, IsEmpty());
  EXPECT_EQ(spread_cpus(two_sockets(), 128), cpus_from(0, 128));
  EXPECT_EQ(cpus_to_count(part_of_a_socket(), 4).list, "0-3");
  EXPECT_THAT(cpus_to_count(part_of_a_socket(), 4).confinement, ElementsAre(16, 20, 24, 28));
  EXPECT_THAT(cpus_to_count(desktop(), 6).confinement, ElementsAre(8, 10, 12, 14, 0, 4));
  EXPECT_THROW(cpus_to_count(desktop(), 13), std::runtime_error);
}

TEST(LikwidGroup, IsOneThatTheProcessorHas) {
  const std::vector<std::string> zen3{"FLOPS_SP", "L3", "MEM1", "MEM2"};
  EXPECT_EQ(choose_group("MEM_SP", zen3), "MEM1");
  EXPECT_EQ(choose_group("auto", {"MEM", "MEM_SP"}), "MEM_SP");
  EXPECT_EQ(choose_group("MEM2", zen3), "MEM2");
  EXPECT_EQ(choose_group("EVENT:PMC0", zen3), "EVENT:PMC0");
  EXPECT_THROW(choose_group("FLOPS_AVX", zen3), InputError);
}

TEST(Triad, OutgrowsTheCaches) {
  EXPECT_EQ(triad_bytes_for(two_sockets().machine), 12.0 * ((16 << 25) + (128 << 19)));
  EXPECT_EQ(triad_bytes_for(desktop().machine), 2e9);
  EXPECT_LT(triad_bytes_for(synthetic("l3:2(size=508000000) core:1 pu:1", {}).machine), 2.5e9);
}

TEST(Blas, IsDoubtedWhereItCannotUseTheThreads) {
  EXPECT_EQ(why_blas_is_slow({"openmp", 64}, 64), "");
  EXPECT_EQ(why_blas_is_slow({"serial", 1}, 1), "");
  EXPECT_THAT(why_blas_is_slow({"openmp", 64}, 128), HasSubstr("at most 64"));
  EXPECT_THAT(why_blas_is_slow({"serial", 1}, 2), HasSubstr("serial"));
  EXPECT_THAT(why_blas_is_slow({"pthreads", 64}, 2), HasSubstr("pthreads"));
}

}  // namespace
}  // namespace fastalign::bench
