#pragma once

#include "experiments/compare/comparison.hpp"

#include <array>
#include <cstdint>
#include <string>

namespace fastalign::compare {

enum class Side { baseline, current };

/// A round times each of the two programs once. A case is tested for a slowdown after each of these
/// numbers of rounds, and each such interim test is a "look". The looks are fixed beforehand and
/// share the significance level equally, so that it holds whichever cases go on being measured.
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

  /// Returns the cases of the baseline and of the current program, each with one measurement or the
  /// reason why there is none.
  virtual std::pair<Results, Results> survey() = 0;

  /// Times the case once in each program, independently of all other rounds. The program `first`
  /// starts first.
  virtual Round measure(const std::string& name, Side first) = 0;

  virtual double elapsed_seconds() const = 0;
};

struct GateOptions {
  /// Limits the time spent measuring, but every case gets the rounds for its first statistical
  /// test. A case that seems slower but is not yet significant may overrun the budget by half.
  double budget_seconds = 60;
  std::uint64_t seed = 0;  ///< the seed that decides which program goes first in a round
};

struct GateRun {
  Results baseline;
  Results current;
  Comparison comparison;
};

/// Times the baseline and the current program in turn, until every case is decided or time is up.
GateRun run_gate(Sampler& sampler, const Criteria& criteria, const GateOptions& options);

}  // namespace fastalign::compare
