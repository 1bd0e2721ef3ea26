#include "example_entry.hpp"

#include "kernels/operations/availability.hpp"
#include "tuning/choice.hpp"
#include "tuning/search/guess.hpp"
#include "tuning/stored_choice.hpp"

#include <gmock/gmock.h>

namespace fastalign {
namespace {

using testing::HasSubstr;

TuningChoice choose(const std::vector<TuningEntry>& entries, Index nodes, double degree = 10) {
  return choose_tuning_from({"the-file", {}, entries}, example_machine(),
                            {nodes, nodes, degree, degree}, {}, 2);
}

TEST(Guess, StaysWithinBoundsWhateverTheCachesClaim) {
  for (const std::int64_t l2 : {0L, 1L, 1L << 19, 1L << 40}) {
    for (const Index nodes : {0, 1, 10000, 2000000000}) {
      for (const Precision precision : {Precision::f32, Precision::f64, Precision::mixed}) {
        Machine machine;
        machine.l2_bytes = l2;
        Configuration configuration;
        configuration.precision = precision;
        configuration.tuning = guess_tuning(machine, nodes, nodes, precision);
        EXPECT_GE(configuration.tuning.block_width, 32);
        EXPECT_LE(configuration.tuning.block_width, 64);
        EXPECT_EQ(why_unsupported(configuration), "");
      }
    }
  }
}

TEST(Guess, NarrowsEachProductByItsOwnGraph) {
  const Tuning wide = guess_tuning(example_machine(), 100, 1000000, Precision::f32);
  const Tuning tall = guess_tuning(example_machine(), 1000000, 100, Precision::f32);
  EXPECT_GT(wide.block_width, tall.block_width);
  EXPECT_LT(wide.strip_height, tall.strip_height);
}

TEST(Guess, FillsHalfOfAGpusCache) {
  constexpr std::int64_t kL2 = 40 << 20;
  EXPECT_TRUE(guess_gpu_tuning(kL2, 10'000, 10'000, Precision::f32) == (Tuning{256, 128, 0}));
  EXPECT_TRUE(guess_gpu_tuning(kL2, 40'000, 40'000, Precision::f32) == (Tuning{128, 64, 0}));
  EXPECT_TRUE(guess_gpu_tuning(0, 40'000, 40'000, Precision::f32) == (Tuning{32, 32, 0}));
}

TEST(Choice, AFlagWins) {
  const TuningChoice choice = choose_tuning(128, {}, {}, 2);
  EXPECT_EQ(choice.tuning.block_width, 128);
  EXPECT_EQ(choice.source, "flag");
}

TEST(Choice, TakesTheNearestInSizeAndDegree) {
  const std::vector<TuningEntry> entries{example_entry(1000, 256), example_entry(16000, 8),
                                         example_entry(16000, 128, 100)};
  EXPECT_EQ(choose(entries, 3000).tuning.block_width, 256);
  EXPECT_EQ(choose(entries, 5000).tuning.block_width, 8);
  const TuningChoice choice = choose(entries, 5000, 60);
  EXPECT_EQ(choice.tuning.block_width, 128);
  EXPECT_EQ(choice.source, "tuned");
  EXPECT_THAT(choice.explanation, HasSubstr("16000 x 16000"));
  EXPECT_THAT(choice.explanation, HasSubstr("the-file"));
}

TEST(Choice, SaysWhyAnEntryIsNotUsedAndPassesOverIt) {
  const auto expect_unused = [](const char* reason, void (*change)(TuningEntry&)) {
    TuningEntry entry = example_entry(4000, 256);
    change(entry);
    const TuningChoice choice = choose({entry}, 4000);
    EXPECT_EQ(choice.source, "heuristic") << reason;
    EXPECT_TRUE(choice.tuning == guess_tuning(example_machine(), 4000, 4000, Precision::f32));
    EXPECT_THAT(choice.explanation, HasSubstr(reason));
    EXPECT_EQ(choose({entry, example_entry(1000, 8)}, 4000).tuning.block_width, 8) << reason;
  };
  expect_unused("other machines", [](TuningEntry& e) { e.key.machine.cpu = "Another"; });
  expect_unused("other machines", [](TuningEntry& e) { e.key.machine.l2_bytes *= 2; });
  expect_unused("other machines", [](TuningEntry& e) { e.key.machine.simd_target = "AVX3"; });
  expect_unused("kernel version 0", [](TuningEntry& e) { e.key.kernel_version = 0; });
  expect_unused("only for cpu, f64", [](TuningEntry& e) { e.key.precision = "f64"; });
  expect_unused("only for cuda", [](TuningEntry& e) { e.key.device = "cuda"; });
  expect_unused("only for cpu, f32, 8 threads", [](TuningEntry& e) { e.key.threads = 8; });
  expect_unused("factor of 10", [](TuningEntry& e) { e.problem.nodes2 = 399; });
  expect_unused("block width 7 is not", [](TuningEntry& e) { e.tuning.block_width = 7; });
  EXPECT_THAT(choose({}, 4000).explanation, HasSubstr("no entries"));
}

TEST(Choice, CoresAndMemoryDoNotMakeAnotherMachine) {
  TuningEntry entry = example_entry(4000, 256);
  entry.key.machine.cores = 64;
  entry.key.machine.memory_bytes = 1;
  EXPECT_EQ(choose({entry}, 4000).source, "tuned");
}

}  // namespace
}  // namespace fastalign
