#pragma once

#include "experiments/gate/gate.hpp"
#include "experiments/gate/program.hpp"

#include <nlohmann/json.hpp>

#include <map>

namespace fastalign::compare {

/// Decides how long a process may take before it counts as hung.
class Deadlines {
 public:
  /// With `fixed`, every process may take `seconds`. Otherwise only the first process with given
  /// arguments may, and later ones get a multiple of the time that the first took.
  Deadlines(double seconds, bool fixed) : seconds_(seconds), fixed_(fixed) {}

  double seconds_for(const Arguments& arguments) const;
  void record(const Arguments& arguments, double seconds_taken);

 private:
  double seconds_;
  bool fixed_;
  std::map<Arguments, double> first_seconds_;
};

/// Holds one of the two programs that the regression gate compares, and the result rows that it has
/// measured.
class Contender {
 public:
  /// Holds the one result row that represents a process's repetitions.
  struct Sample {
    nlohmann::json row;
    CaseResult result;
  };

  Contender(const std::string& path, Side side, std::vector<std::string> counters);

  const BenchmarkProgram& program() const { return program_; }

  /// Runs each selected case of `fastalign bench` once, to learn which cases exist and
  /// can run.
  void survey_fastalign(const Arguments& selection, Deadlines& deadlines);
  /// Runs each of `names` that passes the filter once, to learn which of them can run.
  void survey_google_benchmark(const Arguments& selection, const Arguments& names,
                               const bench::NameFilter& filter, Deadlines& deadlines);
  /// Records that the benchmark case or group of cases called `name` could not be run at all.
  void add_failure(const std::string& name, const std::string& message);
  Results surveyed() const;

  Sample measure(const std::string& name, const Deadlines& deadlines) const;
  /// True if other work seems to have taken the measured process's cores: its ratio of CPU time to
  /// wall time is far below the highest that this program has reached on the same benchmark.
  bool was_preempted(const Sample& sample) const;
  void keep(const Sample& sample);

  /// True if most of the benchmark case's repetitions fit in one scheduler time slice, so that both
  /// programs can be timed on the same core at once.
  bool is_brief(const std::string& name) const;

  /// Returns the measurements that keep() has stored, as the text of a result file.
  std::string record(const Results& results) const;

 private:
  struct Case {
    Arguments surveyed_with;
    Arguments arguments;
    nlohmann::json survey_row;
    nlohmann::json rounds = nlohmann::json::array();
    double most_cpus = 0;
  };

  nlohmann::json run(const Arguments& arguments, double deadline_seconds) const;
  void survey(const std::string& label, const Arguments& arguments, Deadlines& deadlines);

  BenchmarkProgram program_;
  Side side_;
  std::vector<std::string> counters_;
  bool is_fastalign_ = true;
  nlohmann::json context_ = nlohmann::json::object();
  std::vector<std::string> names_;  ///< the benchmarks' names, in the order in which they first ran
  std::map<std::string, Case> cases_;
};

}  // namespace fastalign::compare
