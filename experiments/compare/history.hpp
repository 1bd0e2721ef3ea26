#pragma once

#include <fastalign/experiments/compare/results.hpp>

#include <map>
#include <string>
#include <vector>

namespace fastalign::compare {

/// The median and the range of a case's repetitions.
struct Measurement {
  double value = 0;
  double low = 0;
  double high = 0;
};

/// By metric: seconds, peak_rss_bytes or mrr.
using Metrics = std::map<std::string, Measurement>;

/// One commit on one machine.
struct HistoryEntry {
  std::string commit;
  std::string date;     ///< UTC, as 2026-01-05T09:30:00Z
  std::string machine;  ///< an id that like machines share
  std::string machine_description;
  std::map<std::string, Metrics> cases;
};

/// Oldest first.
using History = std::vector<HistoryEntry>;

/// The measured cases of `results`. An empty commit or date stands for the one in the results.
HistoryEntry entry_of(const Results& results, const std::string& commit, const std::string& date);

/// Throws an InputError for a file that is missing, damaged, of another kind or from a newer
/// release.
History read_history(const std::string& path);

/// Updates the store under a lock, and replaces it whole. Where it has the commit and machine
/// already, that entry keeps its other cases, and its date unless `redate`. A store that cannot be
/// read is left alone.
void add_to_history(const std::string& path, const std::vector<HistoryEntry>& entries, bool redate);

}  // namespace fastalign::compare
