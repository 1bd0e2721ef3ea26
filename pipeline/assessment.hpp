#pragma once

// Every figure of quality that is reported for a finished alignment.

#include "pipeline/matches/matching.hpp"
#include "pipeline/metrics/metrics.hpp"

#include <optional>
#include <vector>

namespace fastalign {

struct MatchingScores {
  size_t pairs = 0;
  Unmatched unmatched;
  ConservedEdges conserved;
  std::optional<double> accuracy;  ///< if there are test pairs
};

/// The hidden anchors whose match has a score from `low` up to below `high`, or up to 1 itself.
struct ScoreBand {
  double low = 0;
  double high = 1;
  size_t pairs = 0;
  std::optional<double> accuracy;  ///< if there are pairs
};

/// The scores on the hidden anchors alone.
struct HoldoutScores {
  std::vector<NodePair> hidden;
  Scores scores;
  std::optional<double> matching_accuracy;
  /// The highest first. They go by the matching if there is one, else by each node's best match.
  std::vector<ScoreBand> bands{};
};

struct Assessment {
  MarginalError marginal_error;
  size_t test_pairs = 0;
  std::optional<Metrics> metrics;          ///< if there are test pairs
  std::optional<double> candidate_recall;  ///< likewise, for a sparse plan
  std::optional<MatchingScores> matching;
  std::optional<HoldoutScores> holdout;
};

MatchingScores assess_matching(const Problem& problem, const std::vector<Match>& matching);

/// The accuracy on just the test pairs whose node of graph 1 has a match, once the matches below
/// `min_score` are left out.
ScoreBand assess_kept(const Problem& problem, const std::vector<Match>& kept, double min_score);

/// `hidden` is what hold_out() returned, or empty. `matching` is what one_to_one() returned, or
/// null. Every rank calls it.
Assessment assess(const Problem& problem, const Plan& plan, const std::vector<NodePair>& hidden,
                  const std::vector<Match>* matching);

}  // namespace fastalign
