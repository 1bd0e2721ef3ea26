#include "experiments/bench/running/time_left.hpp"

#include "experiments/bench/cases/prediction.hpp"

#include <gtest/gtest.h>

namespace fastalign::bench {
namespace {

Case case_of(int index, const char* method) {
  Case benchmark;
  benchmark.index = index;
  benchmark.method = method;
  benchmark.problem = {"", "er", 2000, 10, 0};
  return benchmark;
}

TEST(TimeLeft, FollowsThePaceOfOurCasesAndNotThatOfAPeer) {
  const Case first = case_of(0, "");
  const Case peer = case_of(1, "bright");
  const Case last = case_of(2, "");
  TimeLeft left;
  for (const Case& one : {first, peer, last}) left.expect(one);
  // TimeLeft corrects its estimates by the ratio of measured to estimated (nominal) time so far.
  // Both totals start at 2 s, so this call makes the ratio exactly 2.
  left.finish(first, 2 + 2 * nominal_seconds(first));
  left.finish(peer, 1e6);
  EXPECT_DOUBLE_EQ(left.seconds(), 2 * nominal_seconds(last));
}

TEST(TimeLeft, GivesNoCaseMoreThanItsCapAllows) {
  for (const auto& [method, most] : {std::pair{"", 900.0}, {"bright", 2700.0}}) {
    const Case slow = case_of(0, method);
    Case capped = case_of(1, method);
    capped.caps.seconds = 900;
    capped.timing.repetitions = 3;
    TimeLeft left;
    left.expect(slow);
    left.expect(capped);
    left.finish(slow, 1e6);
    EXPECT_DOUBLE_EQ(left.seconds(), most) << method;
  }
}

}  // namespace
}  // namespace fastalign::bench
