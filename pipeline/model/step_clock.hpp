#pragma once

#include "kernels/operations/work.hpp"
#include "kernels/runtime/device.hpp"
#include "kernels/runtime/region.hpp"
#include "pipeline/align.hpp"

#include <algorithm>
#include <optional>

namespace fastalign {

/// Times the steps and phases of an alignment, leaving out the time in the caller's callbacks. It
/// also reports progress to those callbacks, as one fraction over all the solver runs. It
/// synchronises with the device only when the times are read.
class StepClock {
 public:
  using Phase = double PhaseSeconds::*;

  explicit StepClock(const Observer& observer, Device device = Device::cpu)
      : observer_(observer), stopwatch_(start_stopwatch(device)) {}

  /// Starts a step, and opens a profiler region for it inside the region of its phase.
  void start(const char* name, Phase phase) {
    step_region_.reset();
    if (phase != phase_ || !phase_region_) {
      phase_region_.emplace(phase == &PhaseSeconds::fixed_cost    ? "fixed_cost"
                            : phase == &PhaseSeconds::cost_update ? "cost_update"
                                                                  : "sinkhorn",
                            Region::Counted::no);
    }
    name_ = name;
    phase_ = phase;
    step_region_.emplace(name, Region::Counted::yes);
  }

  /// Ends the current step. Its totals gain the bytes and flops in `work`, and the time since the
  /// previous step ended.
  void finish(const Work& work = {}) {
    lap(kUnfinished);
    auto step = std::find_if(steps_.begin(), steps_.end(),
                             [&](const Step& known) { return known.name == name_; });
    if (step == steps_.end()) step = steps_.insert(step, {name_});
    for (; charged_ < laps_.size(); ++charged_) {
      if (laps_[charged_].step == kUnfinished) laps_[charged_] = {step - steps_.begin(), phase_};
    }
    step->bytes += work.bytes;
    step->flops += work.flops;
    step_region_.reset();
  }

  /// Assigns `share` of the remaining progress to the next run of a solver.
  void begin_run(double share) {
    // A previous run that threw for lack of memory has left its profiler regions open.
    step_region_.reset();
    phase_region_.reset();
    iteration_region_.reset();
    run_start_ = progress_;
    run_share_ = share * (1 - progress_);
  }

  /// Reports progress to the observer. `fraction` is how much of the present run is done.
  void report(std::string_view step, double fraction) {
    progress_ = std::min(1.0, run_start_ + run_share_ * fraction);
    if (observer_.on_progress) uncharged([&] { observer_.on_progress({step, progress_}); });
  }

  void report_done() {
    run_start_ = 1;
    report("done", 1);
  }

  void start_iteration() {
    phase_region_.reset();
    iteration_region_.emplace("iteration", Region::Counted::no);
  }

  template <class MakePlan>
  void finish_iteration(double change, const MakePlan& make_plan) {
    phase_region_.reset();
    iteration_region_.reset();
    changes_.push_back(change);
    if (!observer_.on_iteration) return;
    uncharged(
        [&] { observer_.on_iteration(static_cast<int>(changes_.size()), change, make_plan()); });
  }

  std::pair<PhaseSeconds, std::vector<Step>> times() const {
    PhaseSeconds phases;
    std::vector<Step> steps = steps_;
    const std::vector<double> seconds = stopwatch_->laps();
    for (size_t k = 0; k < charged_; ++k) {
      if (laps_[k].step == kObserver) continue;
      steps[laps_[k].step].seconds += seconds[k];
      phases.*laps_[k].phase += seconds[k];
      phases.total += seconds[k];
    }
    return {phases, steps};
  }

  const std::vector<double>& changes() const { return changes_; }

 private:
  // Each timed interval records the index of its step. These special indices mark an interval whose
  // step has not finished yet, and one spent in the caller's callbacks.
  static constexpr std::ptrdiff_t kUnfinished = -1;
  static constexpr std::ptrdiff_t kObserver = -2;

  struct Lap {
    std::ptrdiff_t step = kUnfinished;
    Phase phase = nullptr;
  };

  void lap(std::ptrdiff_t step) {
    stopwatch_->lap();
    laps_.push_back({step});
  }

  template <class Body>
  void uncharged(const Body& body) {
    lap(kUnfinished);
    body();
    lap(kObserver);
  }

  const Observer& observer_;
  std::unique_ptr<Stopwatch> stopwatch_;
  std::vector<Lap> laps_;
  /// The timed intervals in `laps_` before this index have been assigned to steps.
  size_t charged_ = 0;
  std::vector<Step> steps_;
  std::vector<double> changes_;
  double progress_ = 0;
  double run_start_ = 0;
  double run_share_ = 1;
  const char* name_ = "";
  Phase phase_ = nullptr;
  // The profiler regions are declared outermost first, so that an exception closes them in order.
  std::optional<Region> iteration_region_;
  std::optional<Region> phase_region_;
  std::optional<Region> step_region_;
};

}  // namespace fastalign
