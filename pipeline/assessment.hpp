#pragma once

// This file computes every measure of quality that is reported for a finished alignment.

#include "pipeline/matches/matching.hpp"
#include "pipeline/metrics/metrics.hpp"

#include <optional>
#include <vector>

namespace fastalign {

struct MatchingScores {
  size_t pairs = 0;
  Unmatched unmatched;
  ConservedEdges conserved;
  std::optional<double> accuracy;  ///< empty if there are no test pairs
};

/// The accuracy on just those true pairs whose node of graph 1 was matched with a score in [low,
/// high). If `high` is 1, a score of 1 is included.
struct ScoreBand {
  double low = 0;
  double high = 1;
  size_t pairs = 0;
  std::optional<double> accuracy;  ///< empty if no pair has a score in this range
};

/// The accuracy on the anchors that were hidden from the alignment in order to test it.
struct HoldoutScores {
  std::vector<NodePair> hidden;
  Scores scores;
  std::optional<double> matching_accuracy;
  /// The accuracy in each range of match scores, highest range first. It is that of the one-to-one
  /// matching if there is one, and otherwise that of each node's best match.
  std::vector<ScoreBand> bands{};
};

struct Assessment {
  MarginalError marginal_error;
  size_t test_pairs = 0;
  std::optional<Metrics> metrics;          ///< empty if there are no test pairs
  std::optional<double> candidate_recall;  ///< set only for a sparse plan with test pairs
  std::optional<MatchingScores> matching;
  std::optional<HoldoutScores> holdout;
};

MatchingScores assess_matching(const Problem& problem, const std::vector<Match>& matching);

/// Returns the accuracy on just the test pairs whose node of graph 1 still has a match once the
/// matches below `min_score` are left out.
ScoreBand assess_kept(const Problem& problem, const std::vector<Match>& kept, double min_score);

/// Scores a plan. `hidden` lists any anchors that were hidden from the alignment, and `matching` is
/// the plan's one-to-one matching, or null. Every rank must call it.
Assessment assess(const Problem& problem, const Plan& plan, const std::vector<NodePair>& hidden,
                  const std::vector<Match>* matching);

}  // namespace fastalign
