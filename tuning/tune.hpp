#pragma once

#include "pipeline/problem/problem.hpp"
#include "tuning/machine/calibration.hpp"
#include "tuning/search/search.hpp"
#include "tuning/stored/entry.hpp"
#include "tuning/whole_alignment.hpp"

#include <nlohmann/json_fwd.hpp>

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
  Precision precision = Precision::f32;
  std::vector<MemoryLevel> levels;  ///< of the device, which end with its memory
  Search search;
  WholeAlignment whole;
  double other_load = 0;  ///< in CPUs, while it was timed
  bool busy = false;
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

/// A table of the trials with their intervals, the verdict, and what explains it.
std::string trial_table(const TunedProblem& tuned);

/// One of the `searches` of the document that docs/formats.md describes.
nlohmann::ordered_json search_json(const TuningKey& key, const TunedProblem& tuned);

/// That document, without any search yet.
nlohmann::ordered_json tune_json(const TuningKey& key, bool exhaustive,
                                 std::optional<double> budget_seconds);

}  // namespace fastalign
