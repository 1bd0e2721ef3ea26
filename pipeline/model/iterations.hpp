#pragma once

#include "pipeline/model/step_clock.hpp"

#include <cmath>
#include <stdexcept>
#include <string>
#include <vector>

namespace fastalign {

/// Decides when the outer iterations of a run end.
struct StoppingRule {
  /// The expected number of outer iterations, which is used only to report progress.
  int expected = 0;
  /// Returns true to stop, given the plan's L1 change in each iteration so far. The list is never
  /// empty.
  std::function<bool(const std::vector<double>&)> stops;
};

/// What one run of a solver gives.
struct Solution {
  Plan plan;
  std::vector<double> changes;
  /// The number of classes of indistinguishable nodes in each graph, or zero if such nodes were not
  /// merged.
  Index classes1 = 0;
  Index classes2 = 0;
};

/// Counts the outer iterations of one run of a solver, and reports each to the caller's callbacks.
class Iterations {
 public:
  /// `start` is the fraction of the run that is done before the first iteration.
  Iterations(const StoppingRule& rule, StepClock& clock, double start)
      : rule_(rule), clock_(clock), start_(start) {}

  bool is_first() const { return changes_.empty(); }
  /// Starts the next iteration, unless the rule ends the run.
  bool go_on() {
    if (!is_first() && rule_.stops(changes_)) return false;
    clock_.start_iteration();
    return true;
  }
  int done() const { return static_cast<int>(changes_.size()); }
  const std::vector<double>& changes() const { return changes_; }

  /// Reports progress to the observer. `share` is how much of this iteration is done.
  void report(std::string_view step, double share) const {
    clock_.report(step, start_ + (1 - start_) * std::min(1.0, (done() + share) / rule_.expected));
  }

  /// Ends an iteration in which the plan's L1 change was `change`. It calls make_plan() only if an
  /// observer wants to see the plan.
  template <class MakePlan>
  void finish(double change, const MakePlan& make_plan) {
    changes_.push_back(change);
    if (!std::isfinite(change)) {
      throw std::runtime_error("the plan is not finite after iteration " + std::to_string(done()));
    }
    clock_.finish_iteration(change, make_plan);
  }

 private:
  const StoppingRule& rule_;
  StepClock& clock_;
  double start_;
  std::vector<double> changes_;
};

}  // namespace fastalign
