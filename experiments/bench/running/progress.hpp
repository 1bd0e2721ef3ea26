#pragma once

#include "experiments/bench/cases/case.hpp"
#include "experiments/bench/running/time_left.hpp"

#include <set>
#include <string>

namespace fastalign::bench {

/// Reports a run's progress on standard error.
class RunProgress {
 public:
  /// With `quiet`, only warnings are printed.
  explicit RunProgress(bool quiet) : quiet_(quiet) {}

  /// Adds a case to the work ahead. One that will be skipped takes no time.
  void expect(const Case& benchmark, bool will_run);
  /// Removes a case that was expected to run from the work ahead.
  void forget(const Case& benchmark);

  /// Shows the case and the time left.
  void start(const Case& benchmark);
  void finish(const Case& benchmark, bool did_run, const std::string& outcome);

  /// Prints a note, unless the same text was printed before.
  void note(const std::string& text);
  /// Prints and records a warning, unless the same text was printed before.
  void warn(const std::string& text);
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  bool quiet_;
  int cases_ = 0;
  int started_ = 0;
  TimeLeft time_left_;
  double start_ = 0;
  std::set<std::string> said_;
  std::vector<std::string> warnings_;
};

}  // namespace fastalign::bench
