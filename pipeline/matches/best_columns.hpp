#pragma once

#include "pipeline/matches/plan.hpp"

#include <vector>

namespace fastalign {

struct ScoredColumn {
  double score = 0;  ///< the entry's share of its row
  Index column = 0;
};

/// In place of a column's turn among ties: it is no candidate.
inline constexpr Index kTaken = -1;

/// The one way in which matches read a plan. Each thread needs its own. Throws std::runtime_error
/// for a row that is not finite. A row that another rank holds has no columns and scores zero.
class CandidateReader {
 public:
  explicit CandidateReader(const Plan& plan) : plan_(&plan) {}

  /// Up to `count` columns with the largest entries in a row, best first. Of two that tie, the one
  /// with the lower number in `turns` goes first. Of a sparse plan, only its candidates are given.
  std::vector<ScoredColumn> best(Index row, const std::vector<Index>& turns, Index count);

  /// The same with ties in node order, and no column taken.
  std::vector<ScoredColumn> best(Index row, Index count);

  /// The same, but the column `favoured` wins any tie that it is in.
  std::vector<ScoredColumn> best_favouring(Index row, Index favoured, Index count);

  double score(Index row, Index column);

 private:
  template <class TurnOf>
  std::vector<ScoredColumn> best_by(Index row, Index count, const TurnOf& turn_of);
  void read(Index row);
  double share(double entry) const { return sum_ > 0 ? entry / sum_ : 0; }

  const Plan* plan_;
  std::vector<double> values_;
  std::vector<Index> columns_;  ///< of the values, for a sparse plan
  double sum_ = 0;
};

/// Gives every rank the lists, each at most that long, that the ranks have read from their rows.
void share_among_ranks(Network* network, std::vector<ScoredColumn>* lists, size_t count,
                       Index longest);

/// Throws std::runtime_error unless a row's sum is finite.
void require_finite(double sum, Index row);

}  // namespace fastalign
