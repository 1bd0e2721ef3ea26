#include <fastalign/experiments/compare/steps.hpp>
#include <fastalign/pipeline/problem/random.hpp>

#include <gmock/gmock.h>

namespace fastalign::compare {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

std::vector<size_t> indices(const std::vector<double>& values) {
  std::vector<size_t> found;
  for (const Step& step : find_steps(values, 0.05, Scale::relative)) found.push_back(step.index);
  return found;
}

/// Sixty points with a standard deviation of `noise`, which rise by `step` at point 40.
std::vector<double> noisy(std::uint64_t seed, double noise, double step) {
  Random random(seed);
  std::vector<double> values(60);
  for (size_t i = 0; i < values.size(); ++i) {
    const double draw = 2 * (random.fraction() + random.fraction() + random.fraction()) - 3;
    values[i] = (i < 40 ? 1 : 1 + step) * (1 + noise * draw);
  }
  return values;
}

TEST(Steps, AreFoundWhereTheNewLevelBegins) {
  EXPECT_THAT(indices({1, 1, 1, 2, 2, 2, 2, 1, 1}), ElementsAre(3, 7));
  EXPECT_THAT(indices({1, 1, 2, 2}), ElementsAre(2));
  const Step step = find_steps({4, 4, 9, 4, 4, 3, 3, 3}, 0.05, Scale::relative).at(0);
  EXPECT_EQ(step.before, 4);
  EXPECT_EQ(step.after, 3);
}

TEST(Steps, AreNeitherOutliersNorSmall) {
  EXPECT_THAT(indices({3, 1, 1, 1, 3, 1, 1, 1, 3}), IsEmpty());
  EXPECT_THAT(indices({1, 1, 1, 1, 1.04, 1.04, 1.04, 1.04}), IsEmpty());
  EXPECT_THAT(indices({1, 2, 2}), IsEmpty());
  EXPECT_THAT(indices({}), IsEmpty());
}

TEST(Steps, StandOutFromNoise) {
  int false_steps = 0;
  int located = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    false_steps += static_cast<int>(indices(noisy(seed, 0.05, 0)).size());
    const auto found = indices(noisy(seed, 0.03, 0.1));
    located += found.size() == 1 && found[0] >= 38 && found[0] <= 42 ? 1 : 0;
  }
  EXPECT_LE(false_steps, 10);
  EXPECT_GE(located, 180);
}

}  // namespace
}  // namespace fastalign::compare
