#pragma once

#include "pipeline/align.hpp"
#include "support/statistics.hpp"

#include <functional>
#include <string>

namespace fastalign {

/// The times of whole alignments with the guessed tuning and with the chosen one. They check the
/// tuning search, which timed only parts of the kernels' work.
struct WholeAlignment {
  std::string why_not_timed;
  int pairs = 0;
  double guess_seconds = 0;  ///< the median time with the guessed tuning
  double chosen_seconds = 0;
  Estimate log_speedup;

  bool is_faster() const { return pairs > 0 && confidence_interval(log_speedup).low > 0; }
  bool is_slower() const { return pairs > 0 && confidence_interval(log_speedup).high < 0; }
};

/// Times the guessed and the chosen tuning alternately, for at most `seconds_left` in all.
/// `time_one` returns the seconds of one alignment, with the guess if it is passed true.
/// `foreseen_seconds` is an estimate of one alignment's time.
WholeAlignment time_in_turn(const std::function<double(bool)>& time_one, double foreseen_seconds,
                            double seconds_left);

/// Times whole alignments with the guessed and the chosen tuning, if the problem fits in memory.
/// Each alignment runs the solver once (Schedule::fixed) instead of trying several settings.
WholeAlignment time_whole_alignment(const Problem& problem, const Configuration& guess,
                                    const Tuning& chosen, double foreseen_seconds,
                                    double seconds_left);

}  // namespace fastalign
