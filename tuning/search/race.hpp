#pragma once

#include "support/statistics.hpp"
#include "tuning/search/timer.hpp"

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace fastalign {

/// A tuning is timed at least this often before it is judged, since fewer timings say too little
/// about their variance.
inline constexpr int kLeastRounds = 3;
inline constexpr int kFullRounds = 30;

enum class Standing { won, lost, dropped, wrong, untimed };

/// Holds the timings of one set of tuning parameters in one comparison with others. `stage` names
/// the comparison, and is usually the name of the parameter that was varied.
struct Trial {
  std::string stage;
  Tuning tuning;
  Standing standing = Standing::untimed;
  std::string error;
  std::string reason;  ///< why the tuning was dropped, lost or was not timed
  int rounds = 0;
  std::optional<Estimate> log_seconds;
  /// The logarithm of this tuning's time divided by the time of the comparison's winner.
  std::optional<Estimate> log_relative;
};

/// Holds the deadline of a tuning search. It also records how long set-up and a round of timings
/// took, to predict whether another one fits before the deadline.
struct Budget {
  double deadline = 0;
  double preparation_seconds = 0;
  double round_seconds = 0;
  size_t round_size = 0;
  bool ran_out = false;
};

/// Compares sets of tuning parameters in rounds, and times each set once in every round. The sets
/// are numbered in the order that they were added.
class Race {
 public:
  /// After its first kLeastRounds rounds of timing, the comparison keeps within `share` of the time
  /// that is left in the budget.
  Race(std::string stage, Timer& timer, Budget& budget, double share);

  /// Adds a tuning to the comparison, and checks that the kernels give correct results with it.
  /// Does nothing if the tuning was already added or the time is up.
  void enter(const Tuning& tuning);

  /// Times each remaining tuning once. Returns false if none remains or the time is up.
  bool run_round();

  void drop(size_t entrant, std::string reason) {
    entrants_[entrant].why_dropped = std::move(reason);
  }

  size_t size() const { return entrants_.size(); }
  int rounds() const { return rounds_; }
  Tuning tuning(size_t entrant) const { return entrants_[entrant].tuning; }
  bool is_wrong(size_t entrant) const { return !entrants_[entrant].error.empty(); }
  /// Returns true if the tuning numbered `entrant` has been timed at least kLeastRounds times.
  bool is_known(size_t entrant) const;
  /// Returns the numbers of the tunings that gave correct results and have not been dropped.
  std::vector<size_t> running() const;

  /// Returns the fastest remaining tuning of those timed at least kLeastRounds times, or else the
  /// first remaining one.
  std::optional<size_t> leader() const;

  /// Estimates log(time of tuning a / time of tuning b), pairing the times by round if the two
  /// share enough rounds. Both must have been timed.
  Estimate log_ratio(size_t a, size_t b) const;

  std::vector<Trial> results(std::optional<size_t> winner) const;

 private:
  struct Entrant {
    Tuning tuning;
    std::string error;
    std::string why_dropped;
    std::map<int, double> log_seconds;  ///< the logarithm of the time in each round
  };

  bool has_time_for(double seconds);
  Estimate log_seconds(size_t entrant) const;

  std::string stage_;
  Timer& timer_;
  Budget& budget_;
  double end_of_share_;
  int rounds_ = 0;
  std::vector<Entrant> entrants_;
};

}  // namespace fastalign
