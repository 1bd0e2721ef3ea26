#pragma once

#include <optional>
#include <string>

namespace fastalign::bench {

/// Holds what the program of the paper's authors prints. Its scores are averaged over both
/// directions, from graph 1 to graph 2 and back.
struct AuthorsOutput {
  std::optional<double> cpu_build_seconds;
  std::optional<double> gpu_build_seconds;
  std::optional<double> hits_at_1;
  std::optional<double> hits_at_10;
  std::optional<double> mrr;
};

/// Parses what the program of the paper's authors printed. A value that is absent, or is not a
/// finite number, stays empty.
AuthorsOutput parse_authors_output(const std::string& output);

}  // namespace fastalign::bench
