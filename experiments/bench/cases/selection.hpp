#pragma once

#include "experiments/bench/cases/case.hpp"
#include "experiments/bench/cases/study.hpp"

#include <optional>
#include <string>
#include <vector>

namespace fastalign::bench {

inline constexpr int kMostRepetitions = 100000;
inline constexpr int kMostSeeds = 1000;
inline constexpr int kMostShards = 10000;

/// Holds the chosen benchmark suites, and the command line's overrides of their settings.
struct Selection {
  std::vector<Study> studies;
  AxisValues axes;  ///< the values given on the command line; an empty list overrides nothing
  PeerSupply peers;
  std::uint64_t seed = 0;
  /// Overrides how many random seeds are run by the suites that measure accuracy or compare
  /// aligners.
  std::optional<int> seeds;
  std::string filter;  ///< a regular expression on names, negated by a leading `-`

  std::optional<int> repetitions;
  std::optional<double> min_seconds;
  std::int64_t iterations = 0;
  double warm_up_seconds = 0;

  /// Returns the names of the selected benchmark suites.
  std::vector<std::string> suites() const;
};

/// Returns each selected case once, however many suites ask for it. Throws an InputError for an
/// unknown name, and if nothing is selected.
std::vector<Case> select_cases(Selection selection, const Kernels& kernels);

struct Shard {
  int index = 1;  ///< which of the `count` parts of the benchmarks this job runs, from 1
  int count = 1;
};

/// Parses "I/N", which selects part I of a run that is split among N jobs, or throws an InputError.
Shard parse_shard(const std::string& text);

/// Splits the benchmarks into `shard.count` parts that take about equally long, and returns part
/// `shard.index`.
std::vector<Case> cases_of_shard(const std::vector<Case>& cases, Shard shard);

/// Rewrites numbers in their canonical form. Throws an InputError for the first value that is
/// invalid in every build, such as a misspelt name.
void validate_values(AxisValues& values);

/// Parses an integer from `least` to `most`, or throws an InputError that names the flag.
std::int64_t parse_whole(std::string_view flag, const std::string& text, std::int64_t least,
                         std::int64_t most);
/// Parses a finite number that is not negative, or throws an InputError that names the flag.
double parse_amount(std::string_view flag, const std::string& text);

}  // namespace fastalign::bench
