#pragma once

#include "experiments/compare/outcome.hpp"
#include "experiments/history/trends.hpp"

namespace fastalign::compare {

/// Holds a regression that later changes have not undone. `change.after` is the metric's current
/// value.
struct StandingChange {
  const Trend* trend = nullptr;
  ChangePoint change;
};

/// Holds the result of `history check`. It points into its Trends, which must outlive it.
struct HistoryCheck {
  const Trends* trends = nullptr;
  Outcome outcome = Outcome::pass;
  std::vector<StandingChange> regressions;
  std::vector<std::string> broken;    ///< the benchmarks now failed or skipped, and unfinished runs
  std::vector<StandingChange> older;  ///< regressions that are too old to fail the check
  std::vector<const Trend*> undecided;
  std::vector<std::string> warnings;
};

/// Checks the newest commit for regressions on each machine and build configuration that measured
/// it. A machine that lags behind is checked at its own latest commit, if it has added results
/// since the newest was first measured. A regression fails the check for `recent` commits.
HistoryCheck check_newest(const Trends& trends, const Criteria& criteria, size_t recent);

std::string as_text(const HistoryCheck& check);
/// Formats the check as Markdown. Names and messages from the history file are quoted, so that they
/// cannot act as markup.
std::string as_markdown(const HistoryCheck& check);
std::string as_json(const HistoryCheck& check);

}  // namespace fastalign::compare
