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

  /// Sums nominal and measured time, whose ratio is how much slower than nominal the cases have
  /// been. Both start above zero, so that the first short case does not decide it.
  struct Pace {
    double nominal = 2;
    double seconds = 2;
  };

  std::multimap<int, Pending> pending_;  ///< one entry for each process, by Case::index
  // A peer can be a thousand times as slow as another, which says nothing of our own cases.
  Pace ours_;
  Pace peers_;
};

}  // namespace fastalign::bench
