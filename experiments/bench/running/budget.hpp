#pragma once

#include "experiments/bench/cases/case.hpp"

#include <map>
#include <string>
#include <vector>

namespace fastalign::bench {

/// Chooses the cases that fit in a time, a batch at a time. What the earlier batches took corrects
/// the predictions for the later ones.
class TimeBudget {
 public:
  /// The case must outlive the budget.
  void add(const Case& benchmark, double predicted_seconds);

  /// The next cases to run, which are then no longer waiting. Empty once none fits.
  std::vector<const Case*> next_batch(double seconds_left);

  void record(const Case& benchmark, double seconds);

  /// The corrected prediction.
  double seconds_for(const Case& benchmark) const;

  std::vector<const Case*> waiting() const { return waiting_; }

 private:
  /// Both start above zero, so that the first short case does not decide their ratio.
  struct Pace {
    double predicted = 1;
    double seconds = 1;
  };

  void sort_by_priority();

  std::vector<const Case*> waiting_;
  std::map<int, double> predicted_;    ///< by Case::index
  std::map<std::string, Pace> paces_;  ///< by the kind of case
};

}  // namespace fastalign::bench
