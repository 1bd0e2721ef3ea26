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

/// Records that the autotuner timed a kernel on only `width` of its `full_width` columns or rows.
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
  std::vector<MemoryLevel> levels;  ///< the device's caches, followed by its memory
  Search search;
  WholeAlignment whole;
  double other_load = 0;  ///< the CPUs that other work kept busy during the search
  bool busy = false;
  bool stored = false;
};

/// Searches for the fastest tuning on this machine with the process's threads, and stores nothing.
/// The deadline is on the clock of steady_seconds(). Throws an InputError if the kernels cannot run
/// in this configuration, or the operands for timing one of them do not fit in memory.
TunedProblem tune_problem(const std::string& name, const Problem& problem,
                          Configuration configuration, const SearchOptions& options);

/// Returns the entry of the tuning file that a search for this problem would replace.
std::optional<TuningEntry> stored_entry(const TuningKey& key, const Problem& problem);

/// Returns the entry to store for a search, which must have chosen a tuning.
TuningEntry entry_for(const TuningKey& key, const TunedProblem& tuned);

/// Formats a table of the timed tunings with their confidence intervals, followed by the choice and
/// its explanation.
std::string trial_table(const TunedProblem& tuned);

/// Returns one element of `searches` in the JSON of `tune`, which docs/formats.md describes.
nlohmann::ordered_json search_json(const TuningKey& key, const TunedProblem& tuned);

/// Returns the JSON document of `tune`, with no searches in it yet.
nlohmann::ordered_json tune_json(const TuningKey& key, bool exhaustive,
                                 std::optional<double> budget_seconds);

}  // namespace fastalign
