#include "tuning/whole_alignment.hpp"

#include "kernels/runtime/runtime.hpp"
#include "pipeline/model/memory_estimate.hpp"
#include "support/errors.hpp"

#include <fmt/format.h>

#include <cmath>

namespace fastalign {
namespace {

constexpr int kLeastPairs = 3;
constexpr int kMostPairs = 15;
// After the first three pairs of alignments, more are timed only while the total stays below this.
constexpr double kAmpleSeconds = 20;

}  // namespace

WholeAlignment time_in_turn(const std::function<double(bool)>& time_one, double foreseen_seconds,
                            double seconds_left) {
  WholeAlignment whole;
  if (const double needed = 2 * kLeastPairs * foreseen_seconds; needed > seconds_left) {
    whole.why_not_timed =
        fmt::format("that would take about {:.2g} s, which a larger --budget allows", needed);
    return whole;
  }
  std::vector<double> guess;
  std::vector<double> chosen;
  std::vector<double> gains;
  double spent = 0;
  while (whole.pairs < kMostPairs) {
    // The order alternates, so that neither tuning always runs on the memory that the other has
    // freed.
    const bool guess_first = whole.pairs % 2 == 0;
    for (const bool is_guess : {guess_first, !guess_first}) {
      (is_guess ? guess : chosen).push_back(time_one(is_guess));
    }
    gains.push_back(std::log(guess.back() / chosen.back()));
    spent += guess.back() + chosen.back();
    ++whole.pairs;
    const double after_next = spent + spent / whole.pairs;
    if (after_next > seconds_left || (whole.pairs >= kLeastPairs && after_next > kAmpleSeconds))
      break;
  }
  whole.guess_seconds = median(guess);
  whole.chosen_seconds = median(chosen);
  whole.log_speedup = estimate_mean(gains);
  return whole;
}

WholeAlignment time_whole_alignment(const Problem& problem, const Configuration& guess,
                                    const Tuning& chosen, double foreseen_seconds,
                                    double seconds_left) {
  Configuration tuned = guess;
  tuned.tuning = chosen;
  Parameters parameters = parameters_for(problem);
  parameters.schedule = Schedule::fixed;
  try {
    require_memory_to_align(solved_size(problem, tuned), tuned, thread_count(), "it");
    return time_in_turn(
        [&](bool is_guess) {
          return align(problem, parameters, is_guess ? guess : tuned).seconds.total;
        },
        foreseen_seconds, seconds_left);
  } catch (const InputError& error) {
    WholeAlignment whole;
    whole.why_not_timed = error.what();
    return whole;
  }
}

}  // namespace fastalign
