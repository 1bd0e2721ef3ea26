#pragma once

#include <optional>
#include <string>

namespace fastalign::bench {

/// Holds what the program of the paper's authors prints. Its scores are the means of both
/// directions.
struct AuthorsOutput {
  std::optional<double> cpu_build_seconds;
  std::optional<double> gpu_build_seconds;
  std::optional<double> hits_at_1;
  std::optional<double> hits_at_10;
  std::optional<double> mrr;
};

/// A value that is absent, or is not a finite number, stays empty.
AuthorsOutput parse_authors_output(const std::string& output);

}  // namespace fastalign::bench
