#pragma once

// The store is the history file, which keeps every benchmark run that was ever added to it.

#include "experiments/results/results.hpp"

#include <cstdint>
#include <set>
#include <unordered_map>

namespace fastalign::compare {

inline constexpr const char* kSeconds = "seconds";

/// Holds the median and the range of a benchmark case's repetitions.
struct Measurement {
  double value = 0;
  double low = 0;
  double high = 0;
};

using NameId = std::uint32_t;

/// Interns the names of benchmark cases, metrics and algorithm steps, since the history repeats
/// them for every run.
class Names {
 public:
  NameId id_of(const std::string& name);
  const std::string& operator[](NameId id) const { return names_[id]; }

 private:
  std::vector<std::string> names_;
  std::unordered_map<std::string, NameId> ids_;
};

/// Holds one metric of one benchmark case, such as its seconds or its MRR.
struct Figure {
  NameId case_id = 0;
  NameId metric = 0;
  Measurement measurement;
};

/// Holds the median seconds of one algorithm step in a benchmark case, or the value of one of its
/// tuning parameters.
struct CaseValue {
  NameId case_id = 0;
  NameId name = 0;
  double value = 0;
};

/// Holds one result file as the history keeps it. Dates are in UTC, as 2026-01-05T09:30:00Z.
struct Run {
  std::string commit;
  std::string reference;  ///< the name that git resolved to `commit`, such as a tag
  std::string subject;
  std::string date;  ///< the date that orders the commit in the history
  /// True if the user gave `date`, which then orders the commit in place of git's ancestry.
  bool dated = false;
  std::string measured;
  std::string machine;  ///< an id that machines with the same hardware share
  std::string machine_description;
  std::string configuration;  ///< the user's name for the build, if any
  std::string program;        ///< the benchmark program, or empty for fastalign
  Facts build;
  // In `figures`, `steps` and `tuning`, the items of one benchmark case are contiguous.
  std::vector<Figure> figures;
  std::vector<CaseValue> steps;
  std::vector<CaseValue> tuning;
  std::set<std::string> higher_is_better;      ///< the counters for which higher is better
  std::map<std::string, std::string> failed;   ///< the error of each benchmark case that failed
  std::map<std::string, std::string> skipped;  ///< the reason for each skipped benchmark case
  bool unfinished = false;
  std::vector<std::string> missing;  ///< the benchmark cases that an unfinished run did not reach
};

struct History {
  Names names;
  std::vector<Run> runs;  ///< the runs, in the order in which they were added
  /// Lists the commits that git knew when runs were last added, with ancestors first.
  std::vector<std::string> ancestry;
};

/// Parses a history file, or returns nothing for JSON of another kind. Throws an InputError that
/// names `path` for a history that is damaged or from a newer release.
std::optional<History> parse_if_history(const std::string& text, const std::string& path);

/// Reads a history file. Throws an InputError if it is damaged, from a newer release, or JSON of
/// another kind.
History read_history(const std::string& path);

/// Replaces the whole file, writing one line for each run.
void write_history(const std::string& path, const History& history);

}  // namespace fastalign::compare
