#pragma once

#include "pipeline/matches/matching.hpp"

#include <vector>

namespace fastalign {

/// Lists each node's best matches. The plan and problem given to its constructor must outlive it.
class MatchTable {
 public:
  /// Makes a table that breaks ties in node order.
  explicit MatchTable(const Plan& plan);

  /// Makes a table that lists a node's partner in the one-to-one `matching` first in three cases:
  /// the partner ties with the node's best match; it nearly ties, and maps more of the node's edges
  /// onto edges of graph 2; or the node is in a `known` pair.
  MatchTable(const Problem& problem, const Plan& plan, const std::vector<Match>& matching,
             const std::vector<NodePair>& known);

  const Plan& plan() const { return *plan_; }

  /// Returns up to `count` matches for each node of graph 1 in [begin, end). All ranks must call
  /// it.
  std::vector<Match> rows(Index count, Index begin, Index end) const;

 private:
  bool partner_comes_first(Index node, Index best, double best_score) const;
  Index edges_conserved_by(Index node, Index column) const;

  const Plan* plan_;
  const Problem* problem_ = nullptr;
  std::vector<Match> matched_;  ///< each node's match, with a node2 of −1 if it has no partner
  std::vector<bool> is_known_;
};

}  // namespace fastalign
