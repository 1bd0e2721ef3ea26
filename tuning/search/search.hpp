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
  /// The parameters that an earlier search stored. They are kept unless new ones are faster.
  std::optional<Tuning> stored{};
};

struct Search {
  Tuning guess;
  /// `fastest` is the best tuning that the search found. `chosen` is the one to use, after a final
  /// comparison with the initial guess. Both are empty if every tuning gave a wrong result.
  std::optional<Tuning> fastest;
  std::optional<Tuning> chosen;
  /// The logarithm of the speed-up of `fastest` over `guess`, from their final comparison.
  std::optional<Estimate> log_speedup;
  std::string verdict;   ///< the reason for choosing `chosen`
  bool complete = true;  ///< false if the deadline cut the search short
  double seconds = 0;
  std::vector<Trial> trials;
  std::optional<Tuning> stored;  ///< the result of an earlier search, if there was one
};

/// Finds the fastest value of each tuning parameter in turn, or times all their combinations. The
/// winner is chosen only if it then beats the guess, and any stored tuning, on new timings.
Search search_tuning(Timer& timer, const Tuning& guess, const SearchOptions& options = {});

}  // namespace fastalign
