#pragma once

// A result file of `fastalign bench` or of any Google Benchmark program, as far as verdicts need
// it.

#include "support/statistics.hpp"

#include <nlohmann/json_fwd.hpp>

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace fastalign::compare {

/// Facts by name, such as "cpu" and "compiler". A file gives those that it knows.
using Facts = std::map<std::string, std::string>;

/// One value for each repetition, by the name of a counter or of a step.
using NamedSamples = std::map<std::string, std::vector<double>>;

/// The counters that are judged without being asked for. Google Benchmark's memory managers write
/// the second.
inline constexpr const char* kPeakRss = "peak_rss_bytes";
inline constexpr const char* kPeakHeap = "max_bytes_used";
inline constexpr const char* kMrr = "mrr";

/// What is left of a case's times in a file that holds aggregates alone.
struct Aggregate {
  double mean_seconds = 0;
  double median_seconds = 0;  ///< the mean, if the file has no median
  double deviation_seconds = 0;
  int repetitions = 0;
};

/// The repetitions of one case. One that failed, or was skipped, says why.
struct CaseResult {
  std::string name;
  std::vector<double> seconds;
  std::vector<int> processes;  ///< that measured each of `seconds`, where the file says
  /// The place in the file's "benchmarks" of each of `seconds`. Without those, it is the one row of
  /// the median, the error or the skip.
  std::vector<size_t> rows;
  NamedSamples counters;
  NamedSamples step_seconds;
  std::optional<Aggregate> aggregate;  ///< only where `seconds` is empty
  std::string error;
  std::string skipped;
  Facts tuning;

  bool measured() const { return error.empty() && (!seconds.empty() || aggregate); }
  int repetitions() const;
  double median_seconds() const;
  /// The fastest and the slowest repetition, or the aggregate's median ± two deviations.
  Interval range() const;
  void scale_times(double factor);
};

/// Whether a case ran on the files of --graphs, which may change and keep their names.
inline bool is_on_own_graphs(const std::string& case_name) {
  return case_name.find("/graphs:") != std::string::npos;
}

/// Marks the two files of one run of the gate, whose repetitions pair up in order.
struct Interleaving {
  std::string id;
  int looks = 1;  ///< how often the gate was allowed to judge a case while it measured
};

struct Results {
  std::string source;  ///< for messages
  Facts machine;
  Facts build;  ///< the compiler, flags, SIMD target, libraries, pinning and seed
  std::string host;
  std::string commit;  ///< empty if unknown
  bool dirty = false;
  std::string build_id;    ///< the linker's hash of the program; empty if unknown
  std::string executable;  ///< the path of a program other than fastalign
  bool debug = false;      ///< the program is unoptimised, or has sanitizers
  /// This says nothing of the program, since Debian's only build of the library is such a one.
  bool debug_library = false;
  bool unfinished = false;
  std::vector<std::string> missing;  ///< the cases that an unfinished run did not reach
  std::string busy;                  ///< what shows that the machine had other work, or nothing
  std::string date;
  std::string graphs_digest;  ///< of the files of --graphs, if it had any
  std::optional<Interleaving> interleaving;
  std::vector<CaseResult> cases;
};

/// `counters` are read besides memory and MRR. Throws an InputError that names `source` for a
/// document that holds no results.
Results parse_results(const nlohmann::json& document, const std::string& source,
                      const std::vector<std::string>& counters = {});

Results read_results(const std::string& path, const std::vector<std::string>& counters = {});

}  // namespace fastalign::compare
