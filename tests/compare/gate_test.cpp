#include "experiments/gate/gate.hpp"
#include "experiments/compare/estimate.hpp"
#include "support/random.hpp"
#include "support/text/json_file.hpp"

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>

namespace fastalign::compare {
namespace {

/// Holds recorded timings of one program, which are replayed as those of both the baseline and the
/// current build. Each round of the comparison takes one timing for each build.
struct Tape {
  std::vector<double> seconds;
  /// Each replayed timing advances the simulated clock by this many seconds.
  double process_seconds = 0.01;
  /// The current build's timings are multiplied by this factor.
  double slowdown = 1;
  size_t position = 0;
};

using Tapes = std::map<std::string, Tape>;

/// Replays recorded timings in their original order, whichever build is being measured, so that
/// their drift and bursts of noise are preserved.
class Replay : public Sampler {
 public:
  explicit Replay(Tapes tapes) : tapes_(std::move(tapes)) {}

  std::pair<Results, Results> survey() override {
    std::pair<Results, Results> results;
    for (const auto& [name, tape] : tapes_) {
      results.first.cases.push_back(play(Side::baseline, name));
      results.second.cases.push_back(play(Side::current, name));
    }
    return results;
  }

  Round measure(const std::string& name, Side first) override {
    Round round;
    if (first == Side::current) round.current = play(Side::current, name);
    round.baseline = play(Side::baseline, name);
    if (first == Side::baseline) round.current = play(Side::current, name);
    return round;
  }

  double elapsed_seconds() const override { return elapsed_; }

 private:
  CaseResult play(Side side, const std::string& name) {
    Tape& tape = tapes_.at(name);
    elapsed_ += tape.process_seconds;
    CaseResult result;
    result.name = name;
    result.seconds = {tape.seconds[tape.position++ % tape.seconds.size()] *
                      (side == Side::current ? tape.slowdown : 1)};
    return result;
  }

  Tapes tapes_;
  double elapsed_ = 0;
};

Tapes recorded_noise(std::uint64_t seed) {
  static const nlohmann::json recording = read_document(FASTALIGN_FIXTURES "/gate-noise.json");
  Random random(seed, 1);
  Tapes tapes;
  for (const auto& [name, one] : recording.at("cases").items()) {
    const std::vector<double> seconds = one.at("seconds");
    tapes[name] = {seconds, one.at("process_seconds"), 1, 2 * random.below(seconds.size() / 2)};
  }
  return tapes;
}

Tape uniform_noise(double width, std::uint64_t seed) {
  Random random(seed, 2);
  Tape tape{std::vector<double>(1000)};
  for (double& seconds : tape.seconds) seconds = std::exp(width * random.fraction());
  return tape;
}

Comparison gate(const Tapes& tapes, const GateOptions& options, const Criteria& criteria = {}) {
  Replay replay(tapes);
  return run_gate(replay, criteria, options).comparison;
}

constexpr int kTrials = 200;
// This is the time limit in seconds for the simulated regression check (`gate`). The recorded
// timings cover only the small benchmarks, which get about this much of its default limit.
constexpr double kBudget = 15;

TEST(Gate, RaisesAtMostOneFalseAlarmInTwentyOnRecordedNoise) {
  int alarms = 0;
  for (std::uint64_t seed = 0; seed < kTrials; ++seed) {
    alarms += gate(recorded_noise(seed), {kBudget, seed}).fails() ? 1 : 0;
  }
  RecordProperty("alarms", alarms);
  EXPECT_LE(alarms, kTrials / 20);
}

TEST(Gate, CatchesTenPercentInAnyKernelEighteenTimesInTwentyOnRecordedNoise) {
  const Tapes cases = recorded_noise(0);
  ASSERT_GE(cases.size(), 5U);
  for (const auto& [name, tape] : cases) {
    if (name.rfind("kernel/", 0) != 0) continue;
    int caught = 0;
    for (std::uint64_t seed = 0; seed < kTrials; ++seed) {
      Tapes tapes = recorded_noise(seed);
      tapes.at(name).slowdown = 1.1;
      for (const CaseComparison& one : gate(tapes, {kBudget, seed}).cases) {
        caught += one.name == name && one.verdict == Verdict::slower ? 1 : 0;
      }
    }
    RecordProperty(name, caught);
    EXPECT_GE(caught, kTrials * 18 / 20) << name;
  }
}

// The regression check repeats its significance test as samples arrive, and must still keep false
// alarms to 5%. The noise here is so large that the minimum size of a change filters out none.
TEST(Gate, KeepsItsErrorRateOverRepeatedLooks) {
  int findings = 0;
  for (std::uint64_t seed = 0; seed < kTrials; ++seed) {
    const Verdict verdict = gate({{"k", uniform_noise(5, seed)}}, {1e9, seed}).cases[0].verdict;
    findings += verdict == Verdict::slower || verdict == Verdict::faster ? 1 : 0;
  }
  EXPECT_LE(findings, kTrials / 20);
}

TEST(Gate, SpendsExtraRoundsOnAmbiguousCasesAloneAndWithinItsBudget) {
  Replay replay({{"clear", {{1}}}, {"noisy", uniform_noise(1, 0)}, {"slow", {{1}, 0.01, 1.5}}});
  const Comparison comparison = run_gate(replay, {0.01}, {1, 0}).comparison;
  EXPECT_EQ(comparison.cases[0].current_repetitions, kLooks.front());
  EXPECT_GT(comparison.cases[1].current_repetitions, kLooks.front());
  EXPECT_EQ(comparison.cases[1].verdict, Verdict::ambiguous);
  EXPECT_EQ(comparison.cases[2].verdict, Verdict::slower);
  // The signed-rank test is run only at certain sample sizes (kLooks), and 12 is the smallest of
  // them at which it can be significant.
  EXPECT_EQ(comparison.cases[2].current_repetitions, 12);
  EXPECT_LE(replay.elapsed_seconds(), 1.5);
}

TEST(Gate, IsNotMisledWhenOneOfEachTwoProcessesIsSlowAtRandom) {
  int alarms = 0;
  for (std::uint64_t seed = 0; seed < kTrials; ++seed) {
    Tape tape = uniform_noise(0.01, seed);
    Random random(seed, 3);
    for (size_t i = 0; i < tape.seconds.size(); i += 2) tape.seconds[i + random.below(2)] *= 1.26;
    alarms += gate({{"k", tape}}, {kBudget, seed}).fails() ? 1 : 0;
  }
  EXPECT_LE(alarms, kTrials / 40);
}

TEST(Gate, ConfirmsAClearSlowdownWhateverItsBudget) {
  EXPECT_EQ(gate({{"slow", {{1}, 100, 2}}}, {0, 0}).cases[0].verdict, Verdict::slower);
}

TEST(Gate, IsNotMisledByDriftOrByGoingFirst) {
  Tape drifting{std::vector<double>(1000)};
  for (size_t i = 0; i < drifting.seconds.size(); ++i) drifting.seconds[i] = std::pow(1.1, i);
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    for (const CaseComparison& one : gate({{"a", drifting}, {"b", {{1.2, 1}}}}, {0, seed}).cases) {
      EXPECT_NEAR(one.change.value_or(1), 0, 1e-12);
    }
  }
}

// The expected p-value is from SciPy's wilcoxon() on the differences 1, -2, 3, 4, 5, 6, -7 and 8.
TEST(SignedRanks, AreExact) {
  std::vector<double> times;
  for (const double log : {1, -2, 3, 4, 5, 6, -7, 8}) times.push_back(std::exp(log));
  EXPECT_DOUBLE_EQ(signed_rank_p_value(std::vector<double>(8, 1), times), 0.25);
}

TEST(Holm, ScalesByRankAndKeepsTheOrder) {
  using testing::DoubleEq;
  EXPECT_THAT(holm_adjusted({0.04, 0.01, 0.035, 2}),
              testing::ElementsAre(DoubleEq(0.105), DoubleEq(0.04), DoubleEq(0.105), 1));
}

}  // namespace
}  // namespace fastalign::compare
