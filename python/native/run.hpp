#pragma once

// All that fastalign.align() does without the GIL.

#include <fastalign/pipeline/align.hpp>
#include <fastalign/pipeline/metrics/assessment.hpp>
#include <fastalign/tuning/choice.hpp>

#include <atomic>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

namespace fastalign::python {

/// Set by the thread that waits, and read by the one that works.
struct Stop {
  std::atomic<bool> requested = false;
};

struct Settings {
  Parameters parameters;
  Configuration configuration;
  std::optional<int> block_width;
  int threads = 0;
  std::optional<double> anchor_ratio;  ///< of the true pairs, which replace the anchors
  std::optional<double> holdout;
  std::uint64_t seed = 0;
  Index top_k = 1;
  bool one_to_one = false;
};

/// Those of a sparse plan, row after row. All rows have the same count.
struct Candidates {
  std::vector<Index> columns;
  std::vector<float> entries;
};

/// Holds nothing of Kokkos's, so any thread may free it at any time.
struct Outcome {
  std::shared_ptr<void> plan;  ///< n1 × n2 with no padding: doubles for f64, and otherwise floats
  std::optional<Candidates> candidates;  ///< in its place
  std::vector<Match> matches;
  Assessment quality;
  PhaseSeconds seconds;
  std::vector<double> changes;
  TuningChoice tuning;
  int threads = 0;
};

/// Leaves the anchors that were used in `problem`. Throws std::runtime_error once told to stop.
Outcome run(Problem& problem, const Settings& settings, const Stop& stop);

}  // namespace fastalign::python
