#pragma once

#include "experiments/compare/comparison.hpp"

#include <array>
#include <cstdint>
#include <string>

namespace fastalign::compare {

enum class Side { baseline, current };

/// A round times the baseline and the current program once each. A benchmark is tested for a
/// slowdown after each of these numbers of rounds. These interim tests ("looks") are fixed in
/// advance and share the significance level equally, so stopping early adds no false alarms.
inline constexpr std::array kLooks = {4, 6, 8, 12, 16, 24, 32, 48, 64, 96};

/// Holds one measurement of each of the two programs, or the reason why there is none.
struct Round {
  CaseResult baseline;
  CaseResult current;
};

/// Supplies the regression gate's measurements, from processes or, in tests, from a recording.
class Sampler {
 public:
  Sampler() = default;
  Sampler(const Sampler&) = delete;
  Sampler& operator=(const Sampler&) = delete;
  virtual ~Sampler() = default;

  /// Returns the benchmark cases of the baseline and of the current program, each with one
  /// measurement or the reason why there is none.
  virtual std::pair<Results, Results> survey() = 0;

  /// Times the benchmark case once in each program, independently of all other rounds. The program
  /// `first` starts first.
  virtual Round measure(const std::string& name, Side first) = 0;

  virtual double elapsed_seconds() const = 0;
};

struct GateOptions {
  /// Limits the time spent measuring, though every benchmark is timed often enough for one
  /// statistical test. One that seems slower, but not yet significantly, may overrun this by half.
  double budget_seconds = 60;
  std::uint64_t seed = 0;  ///< seeds the choice of which program runs first in a pair of timings
};

struct GateRun {
  Results baseline;
  Results current;
  Comparison comparison;
};

/// Times the baseline and the current program in turn, until every benchmark case is decided or
/// time is up.
GateRun run_gate(Sampler& sampler, const Criteria& criteria, const GateOptions& options);

}  // namespace fastalign::compare
