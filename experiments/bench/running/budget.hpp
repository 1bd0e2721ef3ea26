#pragma once

#include "experiments/bench/cases/case.hpp"

#include <map>
#include <string>
#include <vector>

namespace fastalign::bench {

/// Chooses the benchmark cases that fit in a time budget, one batch at a time. The measured times
/// of earlier batches correct the predictions for later ones.
class TimeBudget {
 public:
  /// Puts a case on the waiting list. The case must outlive this object.
  void add(const Case& benchmark, double predicted_seconds);

  /// Removes the next cases to run from the waiting list and returns them, or none if none fits.
  std::vector<const Case*> next_batch(double seconds_left);

  void record(const Case& benchmark, double seconds);

  /// Returns the case's predicted time, corrected by the times measured so far.
  double seconds_for(const Case& benchmark) const;

  std::vector<const Case*> waiting() const { return waiting_; }

 private:
  /// Sums the predicted and the measured run times of finished benchmark cases. Both start above
  /// zero, so that the first short case does not decide their ratio.
  struct Pace {
    double predicted = 1;
    double seconds = 1;
  };

  void sort_by_priority();

  std::vector<const Case*> waiting_;
  std::map<int, double> predicted_;    ///< predicted seconds, by Case::index
  std::map<std::string, Pace> paces_;  ///< predicted and measured times, by the key from kind_of()
};

}  // namespace fastalign::bench
