// Verifies the error rates of `compare` that docs/regression.md quotes.

#include "experiments/compare/comparison.hpp"

#include "noise.hpp"

#include <gtest/gtest.h>

#include <iostream>

namespace fastalign::compare {
namespace {

constexpr int kComparisons = 1000;

struct Conditions {
  int repetitions = 5;
  double noise = 0.02;
  /// This is the probability that a repetition takes 1.5 to 3 times as long.
  double outliers = 0;
  /// All benchmarks in one process are slowed by the same random factor. This is the standard
  /// deviation of that factor's logarithm.
  double process_noise = 0;
  int processes = 1;
};

/// Simulates a run of ten benchmark cases, of which the first takes `ratio` times its usual time.
Results simulated_run(Random& random, const Conditions& conditions, double ratio) {
  std::vector<double> speeds(conditions.processes);
  for (double& speed : speeds) speed = jitter(random, conditions.process_noise);
  Results results;
  results.cases.resize(10);
  for (size_t index = 0; index < results.cases.size(); ++index) {
    CaseResult& one = results.cases[index];
    one.name = std::to_string(index);
    for (int repetition = 0; repetition < conditions.repetitions; ++repetition) {
      const int process = repetition % conditions.processes;
      const double outlier =
          random.fraction() < conditions.outliers ? 1.5 + 1.5 * random.fraction() : 1;
      one.seconds.push_back((index == 0 ? ratio : 1) * speeds[process] * outlier *
                            jitter(random, conditions.noise));
      one.processes.push_back(process);
    }
  }
  return results;
}

template <class Counts>
double rate(const char* what, const Conditions& conditions, double ratio, Counts counts) {
  Random random(1);
  int count = 0;
  for (int i = 0; i < kComparisons; ++i) {
    const Results baseline = simulated_run(random, conditions, 1);
    count +=
        counts(compare_results(baseline, simulated_run(random, conditions, ratio), {})) ? 1 : 0;
  }
  std::cout << what << ": " << count << " in " << kComparisons << '\n';
  return static_cast<double>(count) / kComparisons;
}

double false_alarms(const Conditions& conditions) {
  return rate("false alarms", conditions, 1, [](const Comparison& one) { return one.fails(); });
}

double caught(const Conditions& conditions, double ratio) {
  return rate("caught", conditions, ratio,
              [](const Comparison& one) { return one.cases[0].verdict == Verdict::slower; });
}

TEST(CompareRates, WithFiveRepetitions) {
  EXPECT_LE(false_alarms({}), 0.05);
  EXPECT_GE(caught({}, 1.1), 0.85);
}

TEST(CompareRates, WithTenRepetitionsAndOutliers) {
  const Conditions conditions{10, 0.02, 0.05};
  EXPECT_LE(false_alarms(conditions), 0.05);
  EXPECT_GE(caught(conditions, 1.1), 0.80);
}

TEST(CompareRates, WithFiveRepetitionsAndOutliers) {
  const Conditions conditions{5, 0.02, 0.05};
  EXPECT_LE(false_alarms(conditions), 0.05);
  EXPECT_GE(caught(conditions, 2), 0.85);
}

TEST(CompareRates, WithMuchNoise) { EXPECT_LE(false_alarms({5, 0.1}), 0.05); }

TEST(CompareRates, WithOneRepetition) {
  EXPECT_EQ(false_alarms({1, 0.1}), 0);
  EXPECT_EQ(caught({1, 0.1}, 10), 1);
}

TEST(CompareRates, WithTwoRepetitionsAndOutliers) {
  const Conditions conditions{2, 0.02, 0.05};
  EXPECT_LE(false_alarms(conditions), 0.05);
  EXPECT_GE(caught(conditions, 2.5), 0.95);
}

TEST(CompareRates, SeveralProcessesCarryTheNoiseOfWholeRuns) {
  const Conditions one_process{10, 0.02, 0, 0.04, 1};
  EXPECT_GE(false_alarms(one_process), 0.15);
  const auto fails_unwarned = [](const Comparison& one) {
    return one.fails() && one.warnings.empty();
  };
  EXPECT_LE(rate("false alarms without a warning", one_process, 1, fails_unwarned), 0.05);
  EXPECT_LE(false_alarms({10, 0.02, 0, 0.04, 5}), 0.05);
}

}  // namespace
}  // namespace fastalign::compare
