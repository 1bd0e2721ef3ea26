#pragma once

#include "align_request.hpp"

#include <fastalign/kernels/ranks.hpp>
#include <fastalign/pipeline/align.hpp>
#include <fastalign/pipeline/matching.hpp>
#include <fastalign/pipeline/metrics.hpp>
#include <fastalign/tuning/choice.hpp>

#include <optional>
#include <string>
#include <vector>

namespace fastalign::cli {

struct MatchingReport {
  std::vector<Match> matches;
  Unmatched unmatched;
  ConservedEdges conserved;
  std::optional<double> accuracy;  ///< if there are test pairs
};

/// The scores on the hidden anchors alone.
struct HoldoutReport {
  std::vector<NodePair> hidden;
  Scores scores;
  std::optional<double> matching_accuracy;
};

/// All that is said about a finished alignment.
struct AlignReport {
  const AlignRequest& request;
  const AlignInput& input;
  const Parameters& parameters;
  const TuningChoice& tuning;
  const Alignment& alignment;
  MarginalError marginal_error{};
  size_t test_pairs = 0;
  std::optional<Metrics> metrics{};  ///< if there are test pairs
  double candidate_recall = 0;       ///< likewise
  std::optional<MatchingReport> matching{};
  std::optional<HoldoutReport> holdout{};
  std::string guarded_label{};  ///< one that the CSV has an apostrophe before
  double peak_rss_bytes = 0;    ///< of the largest rank
  Traffic traffic{};
};

/// What a reader must know before quoting the accuracy.
std::vector<std::string> caveats_of(const AlignReport& report);

std::string summary_of(const AlignReport& report);

/// The format of docs/align.md.
std::string json_of(const AlignReport& report);

}  // namespace fastalign::cli
