#pragma once

#include "tuning/search/race.hpp"

#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace fastalign {

struct SearchOptions {
  bool exhaustive = false;
  /// The time by which the search must end, on the timer's clock.
  double deadline = std::numeric_limits<double>::infinity();
  /// The result of an earlier search, which stays unless it is beaten.
  std::optional<Tuning> stored{};
};

struct Search {
  Tuning guess;
  /// `fastest` is the winner before the final comparison, and `chosen` is the result. Both are
  /// empty if every trial gave a wrong result.
  std::optional<Tuning> fastest;
  std::optional<Tuning> chosen;
  /// The gain of `fastest` over `guess` in the final comparison.
  std::optional<Estimate> log_speedup;
  std::string verdict;   ///< the reason for choosing `chosen`
  bool complete = true;  ///< false if the deadline cut a stage short
  double seconds = 0;
  std::vector<Trial> trials;
  std::optional<Tuning> stored;  ///< a copy of SearchOptions::stored
};

/// Races each of tuning_parameters() in turn, or times all their combinations, and then lets the
/// winner challenge the guess, and then the stored tuning.
Search search_tuning(Timer& timer, const Tuning& guess, const SearchOptions& options = {});

}  // namespace fastalign
