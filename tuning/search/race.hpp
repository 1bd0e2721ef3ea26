#pragma once

#include "support/statistics.hpp"
#include "tuning/search/timer.hpp"

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace fastalign {

/// Fewer rounds say too little about their own variance to decide anything.
inline constexpr int kLeastRounds = 3;
inline constexpr int kFullRounds = 30;

enum class Standing { won, lost, dropped, wrong, untimed };

/// How one tuning did in one race.
struct Trial {
  std::string stage;
  Tuning tuning;
  Standing standing = Standing::untimed;
  std::string error;
  std::string reason;  ///< why it was dropped, lost or was not timed
  int rounds = 0;
  std::optional<Estimate> log_seconds;
  std::optional<Estimate> log_relative;  ///< the log of its time over that of the race's winner
};

/// The deadline of a search, and the durations of its latest steps, which predict the next one.
struct Budget {
  double deadline = 0;
  double preparation_seconds = 0;
  double round_seconds = 0;
  size_t round_size = 0;
  bool ran_out = false;
};

/// Compares tunings by timing each once in every round. They are numbered in order of entry.
class Race {
 public:
  /// After its first kLeastRounds, the race keeps within `share` of the time that is left.
  Race(std::string stage, Timer& timer, Budget& budget, double share);

  /// Prepares and checks a trial, unless it has entered before or there is no time.
  void enter(const Tuning& tuning);

  /// Times every running trial once. Returns false if none is running or the time is up.
  bool run_round();

  void drop(size_t entrant, std::string reason) {
    entrants_[entrant].why_dropped = std::move(reason);
  }

  size_t size() const { return entrants_.size(); }
  int rounds() const { return rounds_; }
  Tuning tuning(size_t entrant) const { return entrants_[entrant].tuning; }
  bool is_wrong(size_t entrant) const { return !entrants_[entrant].error.empty(); }
  /// Returns true if the entrant has been timed in at least kLeastRounds rounds.
  bool is_known(size_t entrant) const;
  /// Returns the entrants that gave correct results and have not been dropped.
  std::vector<size_t> running() const;

  /// Returns the fastest running entrant for which is_known() holds, or else the first running one.
  std::optional<size_t> leader() const;

  /// Estimates log(time of a / time of b), pairing the times by round if the two share enough
  /// rounds. Both must have run.
  Estimate log_ratio(size_t a, size_t b) const;

  std::vector<Trial> results(std::optional<size_t> winner) const;

 private:
  struct Entrant {
    Tuning tuning;
    std::string error;
    std::string why_dropped;
    std::map<int, double> log_seconds;  ///< by round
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
