#pragma once

#include "pipeline/align.hpp"
#include "support/statistics.hpp"

#include <functional>
#include <string>

namespace fastalign {

/// Whole alignments with the guess and with the choice of a search, which timed only samples.
struct WholeAlignment {
  std::string why_not_timed;
  int pairs = 0;
  double guess_seconds = 0;  ///< the median
  double chosen_seconds = 0;
  Estimate log_speedup;

  bool is_faster() const { return pairs > 0 && confidence_interval(log_speedup).low > 0; }
  bool is_slower() const { return pairs > 0 && confidence_interval(log_speedup).high < 0; }
};

/// Times the two in turn, for at most `seconds_left` in all. `time_one` returns the seconds of an
/// alignment with the guess if it is passed true, and `foreseen_seconds` is an estimate of those.
WholeAlignment time_in_turn(const std::function<double(bool)>& time_one, double foreseen_seconds,
                            double seconds_left);

/// The same for the fixed schedule on this problem, if it fits in memory.
WholeAlignment time_whole_alignment(const Problem& problem, const Configuration& guess,
                                    const Tuning& chosen, double foreseen_seconds,
                                    double seconds_left);

}  // namespace fastalign
