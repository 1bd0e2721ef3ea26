#pragma once

// Reads as much as a comparison needs from a result file of `fastalign bench` or of any Google
// Benchmark program.

#include "support/statistics.hpp"

#include <nlohmann/json_fwd.hpp>

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace fastalign::compare {

/// Maps names such as "cpu" and "compiler" to their values. A file may give only some of them.
using Facts = std::map<std::string, std::string>;

/// Holds one value for each repetition, by the name of a counter or of an algorithm step.
using NamedSamples = std::map<std::string, std::vector<double>>;

/// These are the result keys for peak memory and MRR, which are always checked for regressions.
/// max_bytes_used is the key that Google Benchmark's memory managers write.
inline constexpr const char* kPeakRss = "peak_rss_bytes";
inline constexpr const char* kPeakHeap = "max_bytes_used";
inline constexpr const char* kMrr = "mrr";

/// Summarises a benchmark's times when its result file has only statistics, and no repetitions.
struct Aggregate {
  double mean_seconds = 0;
  double median_seconds = 0;  ///< the median, or the mean if the file has no median
  double deviation_seconds = 0;
  int repetitions = 0;
};

/// Holds the repetitions of one benchmark case, or the reason why it failed or was skipped.
struct CaseResult {
  std::string name;
  std::vector<double> seconds;
  std::vector<int> processes;  ///< the process that measured each of `seconds`, if recorded
  /// Holds, for each time in `seconds`, its index in the result file's "benchmarks" array. If there
  /// are no times, it holds the index of the entry with the median, the error or the skip.
  std::vector<size_t> rows;
  NamedSamples counters;
  NamedSamples step_seconds;
  std::optional<Aggregate> aggregate;  ///< the summary, present only if `seconds` is empty
  std::string error;
  std::string skipped;
  Facts tuning;

  bool measured() const { return error.empty() && (!seconds.empty() || aggregate); }
  int repetitions() const;
  double median_seconds() const;
  /// Returns the fastest and slowest times, or the aggregate's median ± two standard deviations.
  Interval range() const;
  void scale_times(double factor);
};

/// True if a benchmark case ran on the files of --graphs, whose contents may change under the same
/// names.
inline bool is_on_own_graphs(const std::string& case_name) {
  return case_name.find("/graphs:") != std::string::npos;
}

/// Marks the two result files of a `gate` run, which timed two builds alternately, so that their
/// repetitions can be paired in order.
struct Interleaving {
  std::string id;
  int looks = 1;  ///< how many times each benchmark could be tested for a slowdown during the run
};

struct Results {
  std::string source;  ///< the name of the results in messages
  Facts machine;
  Facts build;  ///< the compiler, flags, SIMD target, libraries, pinning and seed
  std::string host;
  std::string commit;  ///< the commit that the program was built from, or empty if unknown
  bool dirty = false;
  std::string build_id;    ///< the linker's hash of the program; empty if unknown
  std::string executable;  ///< the path of a program other than fastalign
  bool debug = false;      ///< true if the program is unoptimised or has sanitizers
  /// True if the Google Benchmark library is a debug build. That says nothing about the program,
  /// since Debian ships only such a build.
  bool debug_library = false;
  bool unfinished = false;
  std::vector<std::string> missing;  ///< the benchmark cases that an unfinished run did not reach
  std::string busy;                  ///< the evidence that the machine had other work, or empty
  std::string date;
  std::string graphs_digest;  ///< the digest of the files of --graphs, if any
  std::optional<Interleaving> interleaving;
  std::vector<CaseResult> cases;
};

/// Reads `counters` in addition to memory and MRR. Throws an InputError that names `source` for a
/// document that holds no results.
Results parse_results(const nlohmann::json& document, const std::string& source,
                      const std::vector<std::string>& counters = {});

Results read_results(const std::string& path, const std::vector<std::string>& counters = {});

}  // namespace fastalign::compare
