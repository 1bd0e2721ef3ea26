#pragma once

#include <fastalign/experiments/bench/case.hpp>
#include <fastalign/experiments/bench/time_left.hpp>

#include <chrono>
#include <set>
#include <string>

namespace fastalign::bench {

/// Tells standard error how a run is going.
class RunProgress {
 public:
  /// A quiet one passes on warnings alone.
  explicit RunProgress(bool quiet) : quiet_(quiet) {}

  /// Adds a case to the work ahead. One that will be skipped takes no time.
  void expect(const Case& benchmark, bool will_run);

  /// Shows the case and the time left.
  void start(const Case& benchmark);
  void finish(const Case& benchmark, bool did_run, const std::string& outcome);

  /// Each says a thing once, however often it is asked to.
  void note(const std::string& text);
  void warn(const std::string& text);

 private:
  bool quiet_;
  int cases_ = 0;
  int started_ = 0;
  TimeLeft time_left_;
  std::chrono::steady_clock::time_point start_;
  std::set<std::string> said_;
};

/// Such as "1.25 ms", "40 s" or "2.5 h".
std::string format_duration(double seconds);

}  // namespace fastalign::bench
