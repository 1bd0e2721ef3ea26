#pragma once

#include "experiments/bench/cases/case.hpp"

#include <map>

namespace fastalign::bench {

/// Estimates how long the rest of a run will take, from the cases that have run.
class TimeLeft {
 public:
  void expect(const Case& benchmark);
  void forget(const Case& benchmark);
  void finish(const Case& benchmark, double seconds);
  double seconds() const;

 private:
  struct Pending {
    double nominal;
    double cap;
    bool is_peer;
  };

  /// Sums the estimated (nominal) and the measured times of finished benchmark cases, whose ratio
  /// corrects later estimates. Both start above zero, so that the first short case does not decide
  /// the ratio.
  struct Pace {
    double nominal = 2;
    double seconds = 2;
  };

  std::multimap<int, Pending> pending_;  ///< one for each process still to run, by Case::index
  // Time estimates are corrected separately for FastAlign and for other aligners. One of those can
  // be a thousand times as slow as another, which says nothing about FastAlign's times.
  Pace ours_;
  Pace peers_;
};

}  // namespace fastalign::bench
