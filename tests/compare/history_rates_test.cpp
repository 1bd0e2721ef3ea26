// Verifies the error rates of `history check` that docs/history.md quotes.

#include "experiments/history/check.hpp"

#include "noise.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <iostream>

namespace fastalign::compare {
namespace {

/// Describes the timing noise of a simulated CI machine. A spike slows a case for one commit.
struct Runner {
  int cases = 1;
  double noise = 0.02;
  double spike_rate = 0.05;
  double least_spike = 1.2;
  double largest_spike = 2;
};

const std::vector<Runner> kRunners{{1, 0.02, 0.05},
                                   {1, 0.01, 0.15},
                                   {1, 0.02, 0.1, 1.5, 1.5},
                                   {10, 0.02, 0.05},
                                   {10, 0.03, 0.02, 1.1, 1.6},
                                   {30, 0.01, 0.05, 1.2, 1.45}};

class Simulation {
 public:
  Simulation(const Runner& runner, std::uint64_t seed) : runner_(runner), random_(seed) {}

  /// Adds commits in which the first case takes `level` times its usual time.
  void add(int commits, double level) {
    for (int i = 0; i < commits; ++i) {
      compare::Run run;
      run.commit = run.date = run.measured = fmt::format("v{:04}", history_.runs.size());
      for (int k = 0; k < runner_.cases; ++k) {
        const double size = runner_.least_spike +
                            (runner_.largest_spike - runner_.least_spike) * random_.fraction();
        const double spike = random_.fraction() < runner_.spike_rate ? size : 1;
        const double seconds = (k == 0 ? level : 1) * spike * jitter(random_, runner_.noise);
        run.figures.push_back({history_.names.id_of(std::to_string(k)),
                               history_.names.id_of(kSeconds),
                               {seconds, seconds, seconds}});
      }
      history_.runs.push_back(run);
    }
  }

  /// Returns the names of the cases that `history check` would report as regressions.
  std::set<std::string> regressions() const {
    const Timeline timeline = timeline_of(history_);
    const Trends trends = trends_of(timeline, {});
    std::set<std::string> names;
    for (const StandingChange& one : check_newest(trends, {}, 5).regressions)
      names.insert(one.trend->name);
    return names;
  }

 private:
  Runner runner_;
  Random random_;
  History history_;
};

std::string label_of(const Runner& runner) {
  return fmt::format("{} cases, {:g}% noise, {:g}% spikes of {:g} to {:g} times", runner.cases,
                     100 * runner.noise, 100 * runner.spike_rate, runner.least_spike,
                     runner.largest_spike);
}

TEST(HistoryRates, SpikesFailAtMostOneCommitInTwenty) {
  constexpr int kHistories = 40;
  constexpr int kCommits = 50;
  for (const Runner& runner : kRunners) {
    int failures = 0;
    for (int seed = 0; seed < kHistories; ++seed) {
      Simulation simulation(runner, seed);
      for (int commit = 0; commit < kCommits; ++commit) {
        simulation.add(1, 1);
        failures += simulation.regressions().empty() ? 0 : 1;
      }
    }
    std::cout << label_of(runner) << ": " << failures << " in " << kHistories * kCommits << '\n';
    EXPECT_LE(failures, kHistories * kCommits / 20) << label_of(runner);
  }
}

TEST(HistoryRates, ALastingQuarterIsCaughtWithinTwoCommitsWhateverCameBefore) {
  constexpr int kHistories = 200;
  for (const Runner& runner : kRunners) {
    std::array<int, 3> caught_by{};
    for (int seed = 0; seed < kHistories; ++seed) {
      Simulation simulation(runner, seed);
      simulation.add(10 + seed % 20, 1);
      for (int reverts = seed % 3; reverts > 0; --reverts) {
        simulation.add(2 + seed % 5, seed % 2 == 0 ? 1.25 : 1.6);
        simulation.add(3 + seed % 7, 1);
      }
      bool caught = false;
      for (int& count : caught_by) {
        simulation.add(1, 1.25);
        caught = caught || simulation.regressions().count("0") > 0;
        count += caught ? 1 : 0;
      }
    }
    std::cout << fmt::format("{}: {}, {} and {} in {} by the first, second and third commit\n",
                             label_of(runner), caught_by[0], caught_by[1], caught_by[2],
                             kHistories);
    EXPECT_GE(caught_by[1], kHistories * 9 / 10) << label_of(runner);
  }
}

}  // namespace
}  // namespace fastalign::compare
