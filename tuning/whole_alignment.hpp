#pragma once

#include "pipeline/align.hpp"
#include "support/statistics.hpp"

#include <functional>
#include <string>

namespace fastalign {

/// The times of whole alignments with the guessed tuning and with the chosen one. They check the
/// search, which timed only samples.
struct WholeAlignment {
  std::string why_not_timed;
  int pairs = 0;
  double guess_seconds = 0;  ///< the median time with the guessed tuning
  double chosen_seconds = 0;
  Estimate log_speedup;

  bool is_faster() const { return pairs > 0 && confidence_interval(log_speedup).low > 0; }
  bool is_slower() const { return pairs > 0 && confidence_interval(log_speedup).high < 0; }
};

/// Times the two tunings alternately, for at most `seconds_left` in all. `time_one` returns the
/// seconds of one alignment, with the guess if it is passed true. `foreseen_seconds` estimates
/// that.
WholeAlignment time_in_turn(const std::function<double(bool)>& time_one, double foreseen_seconds,
                            double seconds_left);

/// Calls time_in_turn() with the fixed schedule on this problem, if the problem fits in memory.
WholeAlignment time_whole_alignment(const Problem& problem, const Configuration& guess,
                                    const Tuning& chosen, double foreseen_seconds,
                                    double seconds_left);

}  // namespace fastalign
