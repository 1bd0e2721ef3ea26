#include "tuning/search/kernel_timer.hpp"
#include "pipeline/problem/problem.hpp"

#include <gtest/gtest.h>

#include <algorithm>

namespace fastalign {
namespace {

struct Counts {
  int prepared = 0;
  int checked = 0;
  int runs = 0;
  int alive = 0;
  int most_alive = 0;
};

class CountedCase final : public KernelCase {
 public:
  CountedCase(Counts& counts, bool wrong) : counts_(counts), wrong_(wrong) {
    ++counts.prepared;
    counts.most_alive = std::max(counts.most_alive, ++counts.alive);
  }
  ~CountedCase() override { --counts_.alive; }
  void run() override { ++counts_.runs; }
  std::string check() override {
    ++counts_.checked;
    return wrong_ ? "off by one" : "";
  }

 private:
  Counts& counts_;
  bool wrong_;
};

/// Returns a fake kernel that records its use in `counts`. It declares 100 bytes of memory, and
/// fails its check when b_c is 256.
KernelEntry counted_entry(Counts& counts) {
  KernelEntry entry;
  entry.name = "counted";
  entry.work = [](const Workload&, const Configuration&) { return Work{0, 0, 100}; };
  entry.prepare = [&](const Workload&, const Configuration& configuration) {
    return std::make_unique<CountedCase>(counts, configuration.tuning.block_width == 256);
  };
  return entry;
}

const std::vector<Tuning> kField{{16, 16}, {32, 16}, {64, 16}, {128, 16}};

void race(KernelTimer& timer) {
  timer.begin_race(kField.front());
  for (const Tuning& tuning : kField) EXPECT_EQ(timer.prepare(tuning), "");
  for (int round = 0; round < 2; ++round) EXPECT_EQ(timer.time_round(kField).size(), kField.size());
}

TEST(KernelTimer, ChecksEachCaseOnceAndKeepsWithinItsMemory) {
  for (const int room : {1, 2, 4}) {
    Counts counts;
    const KernelEntry entry = counted_entry(counts);
    const std::vector<SampledKernel> kernels{{&entry, {{}, {}, 1}, 1, {}}};
    KernelTimer timer(kernels, {}, 100.0 * room);
    race(timer);
    EXPECT_EQ(timer.capacity(), static_cast<size_t>(room));
    EXPECT_EQ(counts.most_alive, room);
    EXPECT_EQ(counts.checked, 4);
    EXPECT_EQ(counts.prepared == 4, room == 4);
    EXPECT_EQ(timer.prepare({256, 16}), "counted: off by one");
  }
}

TEST(KernelTimer, SharesACaseAmongTrialsThatDifferOnlyInWhatItIgnores) {
  Counts counts;
  const KernelEntry entry = counted_entry(counts);
  const std::vector<SampledKernel> kernels{{&entry, {{}, {}, 1}, 1, {"block_width"}}};
  KernelTimer timer(kernels, {}, 1000);
  race(timer);
  EXPECT_EQ(counts.checked, 1);
  EXPECT_EQ(timer.prepare({32, 64}), "");
  EXPECT_EQ(counts.checked, 2);
}

TEST(KernelTimer, ScalesASampleToItsFullWidth) {
  Counts counts;
  const KernelEntry entry = counted_entry(counts);
  const std::vector<SampledKernel> kernels{{&entry, {{}, {}, 256}, 2560, {}}};
  KernelTimer timer(kernels, {}, 1000, [&] { return 0.5 * counts.runs; });
  timer.prepare(kField.front());
  EXPECT_EQ(timer.time_round({kField.front()}).at(0), 5);
}

TEST(Sample, GivesEveryThreadAPanelAndOutgrowsTheCache) {
  const SparseMatrix large = make_graph(20000, {{0, 1}}).adjacency;
  const SparseMatrix small = make_graph(300, {{0, 1}}).adjacency;
  constexpr std::int64_t kCacheBytes = 8 << 20;
  const std::vector<SampledKernel> kernels = sample_cost_update(large, small, {}, 3, kCacheBytes);
  ASSERT_EQ(kernels.size(), 3U);
  EXPECT_EQ(kernels[2].entry->name, "position_sweeps");
  EXPECT_EQ(kernels[0].full_width, 300);
  EXPECT_EQ(kernels[0].workload.width, 300);

  const SampledKernel& right = kernels[1];
  EXPECT_EQ(right.full_width, 20000);
  EXPECT_EQ(right.workload.width % (3 * 256), 0);
  EXPECT_LT(right.workload.width, 5000);
  EXPECT_GE(right.entry->work(right.workload, {}).memory_bytes, kCacheBytes);
}

}  // namespace
}  // namespace fastalign
