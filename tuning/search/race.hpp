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
  std::optional<Estimate> log_relative;  ///< to the race's winner
};

/// The end of a search's time, and what its latest steps took, to foresee the next.
struct Budget {
  double deadline = 0;
  double preparation_seconds = 0;
  double round_seconds = 0;
  size_t round_size = 0;
  bool ran_out = false;
};

/// Trials that are timed in the same rounds. They are numbered in order of entry.
class Race {
 public:
  /// After its first kLeastRounds, the race keeps within `share` of the time that is left.
  Race(std::string stage, Timer& timer, Budget& budget, double share);

  /// Prepares and checks a trial, unless it has entered before or there is no time.
  void enter(const Tuning& tuning);

  /// Times every running trial once. False if there is none, or no time.
  bool run_round();

  void drop(size_t entrant, std::string reason) {
    entrants_[entrant].why_dropped = std::move(reason);
  }

  size_t size() const { return entrants_.size(); }
  int rounds() const { return rounds_; }
  Tuning tuning(size_t entrant) const { return entrants_[entrant].tuning; }
  bool is_wrong(size_t entrant) const { return !entrants_[entrant].error.empty(); }
  /// Whether it has had kLeastRounds.
  bool is_known(size_t entrant) const;
  /// Those neither wrong nor dropped.
  std::vector<size_t> running() const;

  /// The fastest that is running and known, else the first that is running.
  std::optional<size_t> leader() const;

  /// log(time of a / time of b), paired by round where they share enough. Both must have run.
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
