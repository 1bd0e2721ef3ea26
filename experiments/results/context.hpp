#pragma once

// Reads and compares the machine and the build that a result file describes.

#include "experiments/results/results.hpp"

namespace fastalign::compare {

/// Reads the machine, build and commit from a result file's `context` object. The returned Results
/// has no measurements yet.
Results results_with_context(const nlohmann::json& context);

struct Difference {
  std::string name;
  std::string before;
  std::string after;
};

/// Returns the keys that are in both `before` and `after` but have different values.
std::vector<Difference> differences(const Facts& before, const Facts& after);

/// Returns a text such as "compiler: GNU 12 against GNU 13; seed: 0 against 1".
std::string text_of(const std::vector<Difference>& differences);

/// Returns how the two machines differ, which is nothing if their times can be compared.
std::vector<Difference> machine_differences(const Results& a, const Results& b);

/// Google Benchmark divided the real_time of a benchmark case by its threads until version 1.9.0.
/// Returns the factor that converts a time of the build `from` to the convention of the build `to`.
double thread_time_factor(const std::string& case_name, const Facts& from, const Facts& to);

}  // namespace fastalign::compare
