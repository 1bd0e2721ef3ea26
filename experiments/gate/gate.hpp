#pragma once

#include "experiments/compare/comparison.hpp"

#include <array>
#include <cstdint>
#include <string>

namespace fastalign::compare {

enum class Side { baseline, current };

/// A case is tested after each of these numbers of rounds, and each such interim test is a "look".
/// The looks are fixed beforehand and share the error rate equally, so that it holds however the
/// gate chooses which cases to go on measuring.
inline constexpr std::array kLooks = {4, 6, 8, 12, 16, 24, 32, 48, 64, 96};

/// Holds one measurement of each side, or the reason why there is none.
struct Round {
  CaseResult baseline;
  CaseResult current;
};

/// Supplies the gate's measurements, from processes or, in tests, from a recording.
class Sampler {
 public:
  Sampler() = default;
  Sampler(const Sampler&) = delete;
  Sampler& operator=(const Sampler&) = delete;
  virtual ~Sampler() = default;

  /// Returns the cases of the baseline and of the current side, each with one measurement or the
  /// reason why there is none.
  virtual std::pair<Results, Results> survey() = 0;

  /// Measures one round, independently of all other rounds. The side `first` starts first.
  virtual Round measure(const std::string& name, Side first) = 0;

  virtual double elapsed_seconds() const = 0;
};

struct GateOptions {
  /// Every case is measured up to its first test, whatever the budget. A case that seems slower but
  /// is not yet significant may overrun the budget by half.
  double budget_seconds = 60;
  std::uint64_t seed = 0;  ///< the seed for the order of the sides within rounds
};

struct GateRun {
  Results baseline;
  Results current;
  Comparison comparison;
};

/// Measures in rounds of one measurement per side, until every case is decided or time is up.
GateRun run_gate(Sampler& sampler, const Criteria& criteria, const GateOptions& options);

}  // namespace fastalign::compare
