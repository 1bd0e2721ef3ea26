#pragma once

// Builds and measures commits of the repository around the working directory.

#include "experiments/gate/program.hpp"
#include "experiments/history/git.hpp"
#include "experiments/results/results.hpp"
#include "support/files/temporary_folder.hpp"

namespace fastalign::compare {

/// Returns the commits of a range such as v1..main along its first parents, oldest first, or the
/// one commit that a plain reference names. If there are more than `most`, it takes that many,
/// evenly spaced and with both ends. Throws an InputError if there are none.
std::vector<GitCommit> commits_in(const std::string& range, size_t most);

/// Says how to build and measure a commit. Paths are relative to the root of the checkout.
struct MeasurePlan {
  std::string build_command = "make";
  std::string program = "build/bin/fastalign";
  /// Holds the arguments for each run of the program. If there are none, fastalign runs its quick
  /// suite, and another program runs all its benchmark cases.
  std::vector<Arguments> selections;
  std::vector<std::string> counters;
  double timeout_seconds = 3600;  ///< the time limit for each run of the program
};

/// Builds in a temporary clone, so that the user's repository and working tree are only read. One
/// commit's build outputs are kept for the next.
class ScratchCheckout {
 public:
  ScratchCheckout();

  /// Checks out, builds and benchmarks the commit. Throws a std::runtime_error if the commit does
  /// not build, or its program leaves no results.
  std::vector<Results> measure(const std::string& hash, const MeasurePlan& plan) const;

 private:
  void run(const std::string& what, const Arguments& arguments) const;

  TemporaryFolder folder_;
  EnvironmentChanges environment_;
};

}  // namespace fastalign::compare
