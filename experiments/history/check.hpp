#pragma once

#include "experiments/compare/outcome.hpp"
#include "experiments/history/trends.hpp"

namespace fastalign::compare {

/// A step for the worse that later steps have not made good. Its `after` is today's level.
struct StandingChange {
  const Trend* trend = nullptr;
  ChangePoint change;
};

/// It points into its trends, which must outlive it.
struct HistoryCheck {
  const Trends* trends = nullptr;
  Outcome outcome = Outcome::pass;
  std::vector<StandingChange> regressions;
  std::vector<std::string> broken;  ///< the cases that now fail or are skipped, and unfinished runs
  std::vector<StandingChange> older;  ///< these are too old to fail the check
  std::vector<const Trend*> undecided;
  std::vector<std::string> warnings;
};

/// Judges the newest commit in each environment that measured it, and the latest commit of any
/// environment that lags behind and has reported since. A step fails for `recent` commits.
HistoryCheck check_newest(const Trends& trends, const Criteria& criteria, size_t recent);

std::string as_text(const HistoryCheck& check);
/// Names and messages from the store stay plain text.
std::string as_markdown(const HistoryCheck& check);
std::string as_json(const HistoryCheck& check);

}  // namespace fastalign::compare
