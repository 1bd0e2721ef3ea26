#pragma once

#include "experiments/gate/contender.hpp"

namespace fastalign::compare {

/// Takes each measurement from a fresh process. The repetitions within one process share its memory
/// layout and the machine's state at the time, so they count as one measurement.
class ProcessSampler : public Sampler {
 public:
  /// `baseline` and `current` are the paths of the two programs to compare. Each of `selections` is
  /// a string of arguments that chooses benchmarks. With none, fastalign runs a default set, and a
  /// Google Benchmark program runs all. Throws an InputError for a path that is not a program.
  ProcessSampler(const std::string& baseline, const std::string& current,
                 const std::vector<std::string>& selections, const Criteria& criteria,
                 Deadlines deadlines);

  std::pair<Results, Results> survey() override;
  Round measure(const std::string& name, Side first) override;
  double elapsed_seconds() const override;

  /// Returns one program's measurements as a result file. Running `compare` on the two programs'
  /// files repeats the gate's verdicts.
  std::string record(Side side, const Results& results) const;

 private:
  /// Runs each selected case once in both programs. Returns false, and does nothing, if neither is
  /// a Google Benchmark program.
  bool survey_google_benchmark(const Arguments& selection);

  Contender baseline_;
  Contender current_;
  std::vector<Arguments> selections_;
  bench::NameFilter filter_;
  Deadlines deadlines_;
  double start_;
};

}  // namespace fastalign::compare
