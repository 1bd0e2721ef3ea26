#pragma once

#include "pipeline/problem/problem.hpp"
#include "tuning/search/search.hpp"
#include "tuning/stored/entry.hpp"

#include <optional>
#include <string>
#include <vector>

namespace fastalign {

/// How much of a kernel's work was timed.
struct SampleWidth {
  std::string kernel;
  Index width = 0;
  Index full_width = 0;
};

struct TunedProblem {
  std::string name;
  ProblemShape shape;
  std::vector<SampleWidth> samples;
  Search search;
  bool stored = false;
};

/// Searches on this machine with the process's threads, and stores nothing. The deadline is on the
/// clock of steady_seconds(). Throws an InputError if the kernels cannot run in this configuration,
/// or one sample of them does not fit in memory.
TunedProblem tune_problem(const std::string& name, const Problem& problem,
                          Configuration configuration, const SearchOptions& options);

/// The entry of the tuning file that a search for this problem would replace.
std::optional<TuningEntry> stored_entry(const TuningKey& key, const Problem& problem);

/// What to store for a search that chose something.
TuningEntry entry_for(const TuningKey& key, const TunedProblem& tuned);

/// One run of `fastalign tune`.
struct TuningRun {
  TuningKey key;
  bool exhaustive = false;
  std::optional<double> budget_seconds;
  std::vector<TunedProblem> problems;
};

/// A table of the trials with their intervals, and the verdict.
std::string trial_table(const TunedProblem& tuned);

/// The document that docs/tuning.md describes.
std::string tune_json(const TuningRun& run);

}  // namespace fastalign
