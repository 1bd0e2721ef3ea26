#pragma once

#include <fastalign/pipeline/model/step_clock.hpp>

#include <cmath>
#include <stdexcept>
#include <string>
#include <vector>

namespace fastalign {

/// Counts the outer iterations of either solver, and tells the observer of them.
class Iterations {
 public:
  /// `start` is where the progress stands before the first.
  Iterations(const Parameters& parameters, const Observer& observer, StepClock& clock, double start)
      : parameters_(parameters), observer_(observer), clock_(clock), start_(start) {}

  bool is_first() const { return changes_.empty(); }
  bool go_on() const {
    return is_first() || (done() < parameters_.outer && changes_.back() >= parameters_.tolerance);
  }

  /// `share` is how much of this iteration is done.
  void report(std::string_view step, double share) const {
    clock_.report(step, start_ + (1 - start_) * (done() + share) / parameters_.outer);
  }

  /// `change` is the L1 change of the plan. make_plan() is called only for an observer.
  template <class MakePlan>
  void finish(double change, const MakePlan& make_plan) {
    changes_.push_back(change);
    if (!std::isfinite(change)) {
      throw std::runtime_error("the plan is not finite after iteration " + std::to_string(done()));
    }
    if (observer_.on_iteration) {
      clock_.uncharged([&] { observer_.on_iteration(done(), change, make_plan()); });
    }
  }

  Alignment result(const Plan& plan) const {
    clock_.report("done", 1);
    return {plan, clock_.seconds(), clock_.steps(), changes_};
  }

 private:
  int done() const { return static_cast<int>(changes_.size()); }

  const Parameters& parameters_;
  const Observer& observer_;
  StepClock& clock_;
  double start_;
  std::vector<double> changes_;
};

}  // namespace fastalign
