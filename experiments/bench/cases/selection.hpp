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

/// Studies, and what the command line changes in them.
struct Selection {
  std::vector<Study> studies;
  AxisValues axes;  ///< an empty list leaves the suite's own
  PeerSupply peers;
  std::uint64_t seed = 0;
  std::optional<int> seeds;  ///< of the accuracy and peers studies
  std::string filter;        ///< as in Google Benchmark: a regular expression, negated by a `-`

  std::optional<int> repetitions;
  std::optional<double> min_seconds;
  std::int64_t iterations = 0;
  double warm_up_seconds = 0;

  /// The names of the studies.
  std::vector<std::string> suites() const;
};

/// Each case once, whatever the number of suites that ask for it. Throws an InputError for an
/// unknown name, and if nothing is selected.
std::vector<Case> select_cases(Selection selection, const Kernels& kernels);

struct Shard {
  int index = 1;  ///< from 1 to `count`
  int count = 1;
};

/// From "I/N". Throws an InputError.
Shard parse_shard(const std::string& text);

/// The shards partition the cases, and take about equally long.
std::vector<Case> cases_of_shard(const std::vector<Case>& cases, Shard shard);

/// Gives numbers their plain spelling. Throws an InputError for the first value that no build would
/// know, such as a misspelt name.
void validate_values(AxisValues& values);

/// Each throws an InputError that names the flag.
std::int64_t parse_whole(std::string_view flag, const std::string& text, std::int64_t least,
                         std::int64_t most);
double parse_amount(std::string_view flag, const std::string& text);

}  // namespace fastalign::bench
