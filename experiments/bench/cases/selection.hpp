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
  AxisValues axes;  ///< the command line's values; an empty list keeps the suite's own
  PeerSupply peers;
  std::uint64_t seed = 0;
  /// Overrides the number of seeds in the studies of accuracy and of other aligners.
  std::optional<int> seeds;
  std::string filter;  ///< a regular expression on names, negated by a leading `-`

  std::optional<int> repetitions;
  std::optional<double> min_seconds;
  std::int64_t iterations = 0;
  double warm_up_seconds = 0;

  /// Returns the names of the studies.
  std::vector<std::string> suites() const;
};

/// Returns each selected case once, however many suites ask for it. Throws an InputError for an
/// unknown name, and if nothing is selected.
std::vector<Case> select_cases(Selection selection, const Kernels& kernels);

struct Shard {
  int index = 1;  ///< the shard's number, from 1 to `count`
  int count = 1;
};

/// Parses "I/N", which means shard I of N, or throws an InputError.
Shard parse_shard(const std::string& text);

/// Returns one shard's cases. The shards partition the cases, and take about equally long.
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
