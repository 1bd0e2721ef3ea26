#pragma once

#include "pipeline/matches/dense_plan.hpp"
#include "pipeline/matches/plan.hpp"

#include <vector>

namespace fastalign {

struct ScoredColumn {
  double score = 0;  ///< the plan's entry divided by the sum of its row
  Index column = 0;
};

/// Holds the order in which columns win ties, and records which columns a matching has taken.
class ColumnTurns {
 public:
  /// Of two columns that tie, the one with the lower number in `turns` goes first.
  ColumnTurns(const Plan& plan, std::vector<Index> turns);

  Index turn_of(Index column) const { return turns_[column]; }
  bool is_taken(Index column) const { return is_taken_[column]; }
  void take(Index column);

  /// Indistinguishable nodes of graph 2 share one stored column of the plan. This returns those
  /// nodes in tie-breaking order, from the first unmatched one. Later ones may be matched already.
  std::pair<const Index*, const Index*> members(Index stored_column) const;

 private:
  NodeClasses classes_;
  std::vector<Index> turns_;
  std::vector<bool> is_taken_;
  std::vector<Index> first_free_;
};

/// Finds the columns with the largest entries in a row of the transport plan. For a dense plan it
/// consults a cached list of each row's largest entries, and reads the whole row only if that list
/// is too short. For a row that another MPI rank holds, it returns no columns and scores of zero.
///
/// Construct it on the thread that called align(), and give each worker thread a copy. It throws
/// std::runtime_error for a row that is not finite.
class CandidateReader {
 public:
  explicit CandidateReader(const Plan& plan);

  /// Returns up to `count` unmatched columns with the largest entries in a row, best first. It may
  /// stop after `least` of them, if finding more would mean reading the whole row. For a sparse
  /// plan it returns only stored entries.
  std::vector<ScoredColumn> best(Index row, const ColumnTurns& turns, Index count, Index least);

  /// Returns up to `count` best columns. Ties go in node order, except that `favoured` wins its
  /// tie.
  std::vector<ScoredColumn> best(Index row, Index count, Index favoured = -1);

  double score(Index row, Index column);

 private:
  template <class TurnOf, class OfferClass>
  std::vector<ScoredColumn> best_by(Index row, Index count, Index least, const TurnOf& turn_of,
                                    const OfferClass& offer_class);
  /// Loads a row's largest entries into `values_`. Returns true if the row stores no other entries.
  bool read_largest(Index row);
  void read_whole(Index row);
  double share(double entry) const { return sum_ > 0 ? entry / sum_ : 0; }

  const Plan* plan_;
  std::vector<double> values_;
  std::vector<Index> columns_;  ///< each value's column, or empty if `values_` is a dense row
  double sum_ = 0;
};

/// Gives every rank all `count` lists of columns, each of which only the rank that holds its row
/// has filled. No list may have more than `longest` entries.
void share_among_ranks(Network* network, std::vector<ScoredColumn>* lists, size_t count,
                       Index longest);

/// Throws std::runtime_error unless a row's sum is finite.
void require_finite(double sum, Index row);

}  // namespace fastalign
