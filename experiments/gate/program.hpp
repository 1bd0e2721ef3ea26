#pragma once

#include "support/process/process.hpp"

#include <nlohmann/json_fwd.hpp>

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace fastalign::compare {

using Arguments = std::vector<std::string>;

/// Splits at spaces that are outside quotes. A backslash escapes a space or a quote, and is kept
/// before anything else, as in a regular expression. Throws an InputError for an unclosed quote.
Arguments split_arguments(const std::string& text);

/// Returns the arguments with any filter replaced by one that selects only the benchmark case
/// `name`.
Arguments for_one_case(Arguments arguments, const std::string& name);

/// Thrown when a program is stopped because it has not ended by its deadline.
struct DeadlinePassed : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Runs a build of fastalign, or any Google Benchmark program.
class BenchmarkProgram {
 public:
  /// The program runs in `folder`, or in our working directory if that is empty. Throws an
  /// InputError for a path that is not a program.
  explicit BenchmarkProgram(const std::string& path, const std::string& folder = {});

  const std::string& path() const { return path_; }

  /// Returns the names of the benchmark cases that the arguments select, or nothing if the program
  /// does not answer as a Google Benchmark program does. Throws DeadlinePassed.
  std::optional<Arguments> list(const Arguments& arguments, double deadline_seconds) const;

  /// Runs a Google Benchmark program and returns its results, which may hold failed cases. Throws a
  /// std::runtime_error that says how the program ended if it fails. A deadline of zero means no
  /// limit.
  nlohmann::json run_google_benchmark(const Arguments& arguments, double deadline_seconds) const;
  /// Runs `fastalign bench` and returns its results, which may hold failed benchmark cases. Throws
  /// a std::runtime_error that says how it ended if there are none. A deadline of zero means no
  /// limit.
  nlohmann::json run_bench(const Arguments& arguments, double deadline_seconds,
                           const EnvironmentChanges& environment = {}) const;

 private:
  Completion run(const Arguments& first, const Arguments& rest, double deadline_seconds,
                 const EnvironmentChanges& environment = {}) const;

  std::string path_;
  std::string folder_;
};

/// Returns ": " and the last line of a program's output, or an empty string if there is no output.
std::string last_line_of(std::string output);

}  // namespace fastalign::compare
