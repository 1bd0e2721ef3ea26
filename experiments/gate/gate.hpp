#pragma once

#include "experiments/compare/comparison.hpp"

#include <array>
#include <cstdint>
#include <string>

namespace fastalign::compare {

enum class Side { baseline, current };

/// The numbers of rounds after which a case is judged. They are fixed beforehand and share the
/// error rate equally, so that it holds however the gate chooses the cases to go on with.
inline constexpr std::array kLooks = {4, 6, 8, 12, 16, 24, 32, 48, 64, 96};

/// One measurement of each side, or the reason for none.
struct Round {
  CaseResult baseline;
  CaseResult current;
};

/// Where the gate's measurements come from: processes, or in tests a recording.
class Sampler {
 public:
  Sampler() = default;
  Sampler(const Sampler&) = delete;
  Sampler& operator=(const Sampler&) = delete;
  virtual ~Sampler() = default;

  /// The cases that the baseline and the current side have, each with one measurement or the
  /// reason for none.
  virtual std::pair<Results, Results> survey() = 0;

  /// Independent of all other rounds. `first` starts first.
  virtual Round measure(const std::string& name, Side first) = 0;

  virtual double elapsed_seconds() const = 0;
};

struct GateOptions {
  /// Every case gets its first look whatever the budget. A case that looks slower but is not yet
  /// significant may take half as long again.
  double budget_seconds = 60;
  std::uint64_t seed = 0;  ///< of the order within rounds
};

struct GateRun {
  Results baseline;
  Results current;
  Comparison comparison;
};

/// Measures in rounds of one measurement a side, until no case is undecided or time is up.
GateRun run_gate(Sampler& sampler, const Criteria& criteria, const GateOptions& options);

}  // namespace fastalign::compare
