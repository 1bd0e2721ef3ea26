#include "tuning/search/search.hpp"
#include "support/random.hpp"
#include "tuning/stored/entry.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>

namespace fastalign {
namespace {

using Cost = std::function<double(const Tuning&)>;

Tuning tuning_of(int block_width, int strip_height) {
  Tuning tuning;
  tuning.block_width = block_width;
  tuning.strip_height = strip_height;
  return tuning;
}

const Tuning kGuess = tuning_of(32, 16);

/// Returns a cost function that is one second at `best`, plus `slope` for each step that a
/// parameter is away from its best value.
Cost valley(const Tuning& best, double slope) {
  return [=](const Tuning& tuning) {
    double seconds = 1;
    for (const TuningParameter& parameter : tuning_parameters()) {
      const auto place = [&](const Tuning& of) {
        return std::find(parameter.values.begin(), parameter.values.end(), of.*parameter.field);
      };
      seconds += slope * static_cast<double>(std::abs(place(tuning) - place(best)));
    }
    return seconds;
  };
}

class FakeTimer final : public Timer {
 public:
  explicit FakeTimer(Cost cost, double noise = 0.02, std::uint64_t seed = 0)
      : cost_(std::move(cost)), noise_(noise), random_(seed) {}

  double now() override { return clock_; }
  bool supports(const Tuning& tuning) override { return !is_unsupported(tuning); }
  size_t capacity() override { return room; }
  void begin_race(const Tuning& /*reference*/) override { ++races; }

  std::string prepare(const Tuning& tuning) override {
    clock_ += 5;
    if (is_wrong(tuning)) return "off by one";
    checked_.insert(describe(tuning));
    return {};
  }

  std::vector<double> time_round(const std::vector<Tuning>& trials) override {
    EXPECT_LE(trials.size(), room);
    const double speed = 1 + drift * random_.fraction();
    std::vector<double> seconds;
    for (const Tuning& tuning : trials) {
      EXPECT_EQ(checked_.count(describe(tuning)), 1U) << describe(tuning) << " has passed no check";
      seconds.push_back(cost_(tuning) * speed * (1 + noise_ * (2 * random_.fraction() - 1)));
      clock_ += seconds.back();
    }
    return seconds;
  }

  std::function<bool(const Tuning&)> is_wrong = [](const Tuning&) { return false; };
  std::function<bool(const Tuning&)> is_unsupported = [](const Tuning&) { return false; };
  size_t room = 1000;
  /// All times in a round are slowed by one random fraction, of at most this size.
  double drift = 0;
  size_t races = 0;

 private:
  Cost cost_;
  double noise_;
  Random random_;
  double clock_ = 0;
  std::set<std::string> checked_;
};

SearchOptions exhaustive() {
  SearchOptions options;
  options.exhaustive = true;
  return options;
}

std::string chosen(const Search& search) {
  return search.chosen ? describe(*search.chosen) : "nothing";
}

TEST(Race, FindsTheBestWhereverItIs) {
  for (const Tuning& best : {kGuess, tuning_of(256, 8), tuning_of(8, 128), tuning_of(64, 32)}) {
    FakeTimer timer(valley(best, 0.1));
    const Search search = search_tuning(timer, kGuess);
    EXPECT_EQ(chosen(search), describe(best));
    EXPECT_TRUE(search.complete);
  }
}

SearchOptions with_stored(const Tuning& stored) {
  SearchOptions options;
  options.stored = stored;
  return options;
}

TEST(EarlierResult, StaysUnlessItIsBeaten) {
  const Tuning far = tuning_of(256, 128);
  for (const auto& [seconds, winner] :
       {std::pair{0.8, far}, std::pair{1.0, far}, std::pair{1.3, kGuess}}) {
    const Cost usual = valley(kGuess, 0.5);
    FakeTimer timer(
        [&, own = seconds](const Tuning& one) { return one == far ? own : usual(one); });
    const Search search = search_tuning(timer, kGuess, with_stored(far));
    EXPECT_EQ(chosen(search), describe(winner));
    EXPECT_EQ(search.trials.back().stage, "stored");
    EXPECT_NE(search.verdict.find("stored entry"), std::string::npos);
  }
}

TEST(EarlierResult, GoesIfItIsWrongOrUnsupported) {
  const Tuning far = tuning_of(256, 128);
  for (const auto fault : {&FakeTimer::is_wrong, &FakeTimer::is_unsupported}) {
    FakeTimer timer(valley(kGuess, 0.5));
    timer.*fault = [&](const Tuning& one) { return one == far; };
    EXPECT_EQ(chosen(search_tuning(timer, kGuess, with_stored(far))), describe(kGuess));
  }
}

TEST(Race, ClearLosersDropAtOnceAndNothingBeyondThemIsTried) {
  FakeTimer timer(valley(kGuess, 0.5));
  const Search search = search_tuning(timer, kGuess);
  // Each of the four tuning parameters is timed at its starting value and at the next value on each
  // side. The parameter `preload` is only 0 or 1, so it has two trials and not three.
  ASSERT_EQ(search.trials.size(), 3U + 3U + 2U + 3U);
  for (const Trial& trial : search.trials) {
    EXPECT_EQ(trial.rounds, kLeastRounds);
    EXPECT_EQ(trial.standing, trial.tuning == kGuess ? Standing::won : Standing::dropped);
  }
}

TEST(Race, CrossesAPlateau) {
  FakeTimer timer(
      [](const Tuning& tuning) {
        return tuning.block_width == 256 ? 0.8 : tuning.block_width == 32 ? 1 : 1.02;
      },
      0.005);
  EXPECT_EQ(search_tuning(timer, kGuess).chosen.value().block_width, 256);
}

TEST(Race, DriftBetweenRoundsHidesNoWin) {
  FakeTimer timer(valley(tuning_of(64, 16), 0.04), 0.01);
  timer.drift = 2;
  const Search search = search_tuning(timer, kGuess);
  EXPECT_EQ(chosen(search), describe(tuning_of(64, 16)));
  EXPECT_NEAR(std::exp(search.log_speedup.value().value), 1.04, 0.01);
}

TEST(Race, StepsOverWhatIsUnsupported) {
  FakeTimer timer(valley(tuning_of(128, 16), 0.1));
  timer.is_unsupported = [](const Tuning& tuning) { return tuning.block_width == 64; };
  const Search search = search_tuning(timer, kGuess);
  EXPECT_EQ(chosen(search), describe(tuning_of(128, 16)));
  for (const Trial& trial : search.trials) EXPECT_NE(trial.tuning.block_width, 64);
}

TEST(Search, AWrongResultIsNeverChosen) {
  for (const SearchOptions& options : {SearchOptions(), exhaustive()}) {
    FakeTimer timer([](const Tuning& tuning) {
      return tuning.block_width == 64 ? 0.1 : valley(tuning_of(128, 16), 0.1)(tuning);
    });
    timer.is_wrong = [](const Tuning& tuning) { return tuning.block_width == 64; };
    const Search search = search_tuning(timer, kGuess, options);
    EXPECT_EQ(chosen(search), describe(tuning_of(128, 16)));
    EXPECT_TRUE(std::any_of(search.trials.begin(), search.trials.end(),
                            [](const Trial& c) { return c.error == "off by one"; }));
  }
}

TEST(Search, AWrongGuessGivesWayEvenToSomethingSlower) {
  FakeTimer timer(valley(kGuess, 0.1));
  timer.is_wrong = [](const Tuning& tuning) { return tuning.block_width <= 32; };
  EXPECT_EQ(chosen(search_tuning(timer, kGuess)), describe(tuning_of(64, 16)));
}

TEST(Search, AWinnerThatFailsItsLastCheckLoses) {
  FakeTimer timer(valley(tuning_of(64, 16), 0.1));
  timer.is_wrong = [&](const Tuning& tuning) {
    return timer.races > parameters_in(kGuess).size() && tuning.block_width == 64;
  };
  EXPECT_EQ(chosen(search_tuning(timer, kGuess)), describe(kGuess));
}

TEST(Search, ChoosesNothingIfAllIsWrong) {
  FakeTimer timer(valley(kGuess, 0.1));
  timer.is_wrong = [](const Tuning&) { return true; };
  EXPECT_EQ(chosen(search_tuning(timer, kGuess)), "nothing");
}

TEST(Search, TheGuessSurvivesASureButTinyWin) {
  FakeTimer timer(valley(tuning_of(64, 16), 0.005), 0.0001);
  const Search search = search_tuning(timer, kGuess);
  EXPECT_EQ(search.fastest.value().block_width, 64);
  EXPECT_EQ(chosen(search), describe(kGuess));
}

TEST(Search, TheGuessSurvivesLuck) {
  constexpr int kSearches = 200;
  int challenged = 0;
  int replaced = 0;
  for (int seed = 0; seed < kSearches; ++seed) {
    FakeTimer timer(valley(kGuess, 0), 0.2, seed);
    const Search search = search_tuning(timer, kGuess);
    challenged += search.log_speedup ? 1 : 0;
    replaced += search.chosen == kGuess ? 0 : 1;
  }
  EXPECT_GT(challenged, kSearches / 2);
  // All tunings are equally fast here, so at a 5% significance level about 10 of the 200 searches
  // replace their starting point by chance. The bound is two standard deviations above that.
  EXPECT_LE(replaced, 16);
}

TEST(Search, KeepsToItsBudget) {
  for (SearchOptions options : {SearchOptions(), exhaustive()}) {
    for (const double budget : {0, 7, 12, 20, 45, 80, 150}) {
      options.deadline = budget;
      FakeTimer timer(valley(kGuess, 0), 0.1);
      const Search search = search_tuning(timer, kGuess, options);
      // The 2% margin allows for noise, which can make a round of timings longer than the previous
      // one.
      EXPECT_LE(timer.now(), budget * 1.02);
      EXPECT_FALSE(search.complete) << budget;
      EXPECT_TRUE(search.chosen);
    }
  }
}

TEST(Search, AShortBudgetLeavesTimeForTheFinal) {
  SearchOptions options;
  options.deadline = 120;
  FakeTimer timer([](const Tuning& tuning) { return tuning.block_width == 64 ? 0.5 : 1; }, 0.1);
  const Search search = search_tuning(timer, kGuess, options);
  EXPECT_FALSE(search.complete);
  EXPECT_EQ(search.chosen.value().block_width, 64);
}

TEST(Exhaustive, TimesEveryCombinationInFullWhateverTheMemory) {
  size_t combinations = 1;
  for (const TuningParameter& parameter : parameters_in(kGuess)) {
    combinations *= parameter.values.size();
  }
  for (const size_t room : {2, 7, 1000}) {
    // Only one combination is faster, so a search that varies one parameter at a time would miss
    // it.
    FakeTimer timer([](const Tuning& tuning) { return tuning == tuning_of(128, 64) ? 0.8 : 1; });
    timer.room = room;
    const Search search = search_tuning(timer, kGuess, exhaustive());
    EXPECT_EQ(chosen(search), describe(tuning_of(128, 64)));
    std::set<std::string> timed;
    for (const Trial& trial : search.trials) {
      if (trial.rounds == kFullRounds) timed.insert(describe(trial.tuning));
    }
    EXPECT_EQ(timed.size(), combinations);
  }
}

}  // namespace
}  // namespace fastalign
