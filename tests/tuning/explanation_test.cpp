#include "tuning/explanation.hpp"

#include "example_entry.hpp"
#include "tuning/whole_alignment.hpp"

#include <gmock/gmock.h>

#include <cmath>

namespace fastalign {
namespace {

using testing::HasSubstr;

/// Returns a tuning result in which each block width b_c took the given multiple of the best time.
/// The problem has 4,096 nodes in f32, so 32 columns exactly fill the L2 cache.
TunedProblem raced(const std::map<int, double>& time_over_winner) {
  TunedProblem tuned;
  tuned.shape = {4096, 4096, 10, 10};
  tuned.levels = {{"L2", 512 << 10, 200e9}, {"L3", 16 << 20, 100e9}, {"memory", 0, 30e9}};
  for (const auto& [width, ratio] : time_over_winner) {
    Trial& trial = tuned.search.trials.emplace_back();
    trial.stage = "block_width";
    trial.tuning.block_width = width;
    trial.standing = ratio == 1 ? Standing::won : Standing::dropped;
    trial.log_relative = Estimate{std::log(ratio), 0.01, 10};
  }
  return tuned;
}

TEST(Explanation, NamesTheCacheThatAWiderPanelOutgrows) {
  EXPECT_EQ(explain_width(raced({{16, 1.1}, {32, 1}, {64, 1.2}})),
            "b_c 32 was the fastest, with a panel of 512 KiB in L2 (200 GB/s). b_c 16 is 10.0% "
            "slower: it reads the graph 2 times as often, for 64 bytes at each edge, and its panel "
            "lies in no faster level. b_c 64 is 20.0% slower: its panel of 1.0 MiB spills into L3 "
            "(100 GB/s).");
}

TEST(Explanation, PassesOverTiesAndAdmitsWhatTheCachesContradict) {
  const std::string text = explain_width(raced({{32, 1.1}, {64, 1}, {128, 1.01}, {256, 1.3}}));
  EXPECT_THAT(text, HasSubstr("although its panel fits in L2"));
  EXPECT_THAT(text, HasSubstr("L2 (200 GB/s) holds 12% of its panel of 4.0 MiB, against 50%"));
  EXPECT_THAT(text, HasSubstr("The difference to 128 is within the noise"));
  EXPECT_EQ(explain_width(raced({})), "");
}

TEST(MemoryLevels, ThreadsShareTheLastCache) {
  Machine machine = example_machine();
  machine.l3_caches = 1;
  const std::vector<MemoryLevel> levels = memory_levels(machine, 2);
  EXPECT_EQ(level_holding(levels, 512 << 10).name, "L2");
  EXPECT_EQ(level_holding(levels, 16 << 20).name, "L3");
  EXPECT_EQ(level_holding(levels, 17 << 20).name, "memory");
}

WholeAlignment timed_with_gain(double gain, double seconds_left = 1000) {
  int call = 0;
  const auto time_one = [&](bool is_guess) {
    return (is_guess ? gain : 1) * (1 + 0.02 * std::sin(++call));
  };
  return time_in_turn(time_one, 1, seconds_left);
}

TEST(WholeAlignments, TellAGainAndALossFromNoise) {
  EXPECT_TRUE(timed_with_gain(1.1).is_faster());
  EXPECT_NEAR(std::exp(timed_with_gain(1.1).log_speedup.value), 1.1, 0.02);
  EXPECT_TRUE(timed_with_gain(0.9).is_slower());
  EXPECT_FALSE(timed_with_gain(1).is_faster() || timed_with_gain(1).is_slower());
}

TEST(WholeAlignments, KeepWithinTheTimeThatIsLeft) {
  EXPECT_EQ(timed_with_gain(1, 7).pairs, 3);
  EXPECT_EQ(timed_with_gain(1, 5).pairs, 0);
  EXPECT_THAT(timed_with_gain(1, 5).why_not_timed, HasSubstr("about 6 s"));
}

}  // namespace
}  // namespace fastalign
