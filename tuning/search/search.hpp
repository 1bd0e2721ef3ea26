#pragma once

#include "tuning/search/race.hpp"

#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace fastalign {

struct SearchOptions {
  bool exhaustive = false;
  /// On the timer's clock.
  double deadline = std::numeric_limits<double>::infinity();
  /// The result of an earlier search, which stays unless it is beaten.
  std::optional<Tuning> stored{};
};

struct Search {
  Tuning guess;
  /// The winner before the final, and the result. Empty if every trial was wrong.
  std::optional<Tuning> fastest;
  std::optional<Tuning> chosen;
  std::optional<Estimate> log_speedup;  ///< of the fastest over the guess, in the final
  std::string verdict;                  ///< why `chosen` was
  bool complete = true;                 ///< false if the deadline cut a stage short
  double seconds = 0;
  std::vector<Trial> trials;
  std::optional<Tuning> stored;  ///< as in the options
};

/// Races each of tuning_parameters() in turn, or times all their combinations, and then lets the
/// winner challenge the guess, and then the stored tuning.
Search search_tuning(Timer& timer, const Tuning& guess, const SearchOptions& options = {});

}  // namespace fastalign
