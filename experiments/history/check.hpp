#pragma once

#include "experiments/compare/outcome.hpp"
#include "experiments/history/trends.hpp"

namespace fastalign::compare {

/// Holds a regression that later changes have not undone. Its `after` is the current level.
struct StandingChange {
  const Trend* trend = nullptr;
  ChangePoint change;
};

/// Holds the result of a check. It points into its Trends, which must outlive it.
struct HistoryCheck {
  const Trends* trends = nullptr;
  Outcome outcome = Outcome::pass;
  std::vector<StandingChange> regressions;
  std::vector<std::string> broken;  ///< the cases that now fail or are skipped, and unfinished runs
  std::vector<StandingChange> older;  ///< regressions that are too old to fail the check
  std::vector<const Trend*> undecided;
  std::vector<std::string> warnings;
};

/// Judges the newest commit in each environment that measured it, and the latest commit of any
/// environment that lags behind and has reported since. A regression fails the check for `recent`
/// commits.
HistoryCheck check_newest(const Trends& trends, const Criteria& criteria, size_t recent);

std::string as_text(const HistoryCheck& check);
/// Names and messages from the store stay plain text.
std::string as_markdown(const HistoryCheck& check);
std::string as_json(const HistoryCheck& check);

}  // namespace fastalign::compare
