#include "experiments/history/change_points.hpp"

#include "noise.hpp"

#include <gmock/gmock.h>

#include <functional>
#include <iostream>

namespace fastalign::compare {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

constexpr ChangeLimits kFivePercent{0.05};

std::vector<ChangePoint> find_steps(const std::vector<Measurement>& points, ChangeLimits limits) {
  return find_change_points({{points, std::vector<size_t>(points.size()), limits}})[0]
      .change_points;
}

std::vector<ChangePoint> steps_in(const std::vector<double>& values,
                                  ChangeLimits limits = kFivePercent) {
  std::vector<Measurement> points;
  points.reserve(values.size());
  for (const double value : values) points.push_back({value, value, value});
  return find_steps(points, limits);
}

std::vector<size_t> indices(const std::vector<double>& values) {
  std::vector<size_t> found;
  for (const ChangePoint& step : steps_in(values)) {
    if (!step.provisional) found.push_back(step.index);
  }
  return found;
}

bool jumps(const std::vector<double>& values) {
  const std::vector<ChangePoint> steps = steps_in(values);
  return !steps.empty() && steps.back().provisional;
}

/// Describes the noise in a simulated series of benchmark times whose true level is constant.
struct Wander {
  const char* name = "";
  /// This is the standard deviation of the log of the time, from one commit to the next.
  double noise = 0;
  /// This is the probability that all of a commit's repetitions take 1.3 times as long.
  double slow_commits = 0;
  /// This is the probability that a single repetition takes 1.3 times as long.
  double slow_repeats = 0;
};

std::vector<Measurement> simulated(Random& random, size_t length, const Wander& wander,
                                   const std::function<double(size_t)>& level) {
  std::vector<Measurement> points(length);
  for (size_t i = 0; i < length; ++i) {
    const double centre = level(i) * jitter(random, wander.noise) *
                          (random.fraction() < wander.slow_commits ? 1.3 : 1);
    std::vector<double> times(5);
    for (double& time : times) {
      time = centre * jitter(random, 0.005) * (random.fraction() < wander.slow_repeats ? 1.3 : 1);
    }
    std::sort(times.begin(), times.end());
    points[i] = {times[2], times[0], times[4]};
  }
  return points;
}

TEST(ChangePoints, AreFoundWhereTheNewLevelBegins) {
  EXPECT_THAT(indices({1, 1, 1, 2, 2, 2, 2, 1, 1}), ElementsAre(3, 7));
  EXPECT_THAT(indices({1, 1, 2, 2}), ElementsAre(2));
  const ChangePoint step = steps_in({4, 4, 9, 4, 4, 4, 3, 3, 3}).at(0);
  EXPECT_EQ(step.before, 4);
  EXPECT_EQ(step.after, 3);
}

TEST(ChangePoints, AreNeitherOutliersNorSmall) {
  EXPECT_THAT(indices({3, 1, 1, 1, 3, 1, 1, 1, 3}), IsEmpty());
  EXPECT_THAT(indices({1, 1, 1, 1, 1.04, 1.04, 1.04, 1.04}), IsEmpty());
  EXPECT_THAT(steps_in({10, 10, 10, 12, 12, 12}, {0.05, Scale::relative, 4}), IsEmpty());
}

TEST(ChangePoints, InTheNewestPointAloneAreProvisional) {
  EXPECT_TRUE(jumps({1, 1.01, 0.99, 1, 1.2}));
  EXPECT_TRUE(jumps({1, 3}));
  EXPECT_TRUE(jumps({1, 1, 1, 2, 2, 2, 1}));
  EXPECT_FALSE(jumps({1, 1.2}));
  EXPECT_FALSE(jumps({1, 1, 1.3, 1, 1, 1, 1.3}));
  EXPECT_FALSE(jumps({1, 1, 1, 2, 2}));
}

TEST(ChangePoints, AreRareInFlatSeries) {
  constexpr int kSeries = 1000;
  for (const Wander& wander : {Wander{"2% noise", 0.02}, Wander{"5% noise", 0.05},
                               Wander{"two modes of repetitions, even", 0.005, 0, 0.5},
                               Wander{"two modes of repetitions, uneven", 0.005, 0, 0.3},
                               Wander{"two modes of commits, even", 0.005, 0.5},
                               Wander{"two modes of commits, uneven", 0.005, 0.2}}) {
    for (const size_t length : {20, 60}) {
      Random random(length);
      int with_step = 0;
      for (int i = 0; i < kSeries; ++i) {
        const auto points = simulated(random, length, wander, [](size_t) { return 1.0; });
        with_step += find_steps(points, kFivePercent).empty() ? 0 : 1;
      }
      std::cout << wander.name << ", " << length << " commits: " << with_step << " in " << kSeries
                << '\n';
      EXPECT_LE(with_step, kSeries / 20) << wander.name;
    }
  }
}

TEST(ChangePoints, StandOutFromNoiseAndFromModes) {
  for (const auto& [wander, ratio] : {std::pair{Wander{"3% noise", 0.03}, 1.1},
                                      std::pair{Wander{"two modes", 0.005, 0, 0.5}, 2.0}}) {
    Random random(0);
    int located = 0;
    for (int i = 0; i < 200; ++i) {
      const auto level = [ratio = ratio](size_t index) { return index < 40 ? 1 : ratio; };
      const auto found = find_steps(simulated(random, 60, wander, level), kFivePercent);
      located += found.size() == 1 && found[0].index >= 38 && found[0].index <= 42 ? 1 : 0;
    }
    std::cout << wander.name << ": " << located << " in 200 located\n";
    EXPECT_GE(located, 180) << wander.name;
  }
}

}  // namespace
}  // namespace fastalign::compare
