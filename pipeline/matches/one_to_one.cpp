// The matching is greedy: it repeatedly takes the best pair of two free nodes. Each row keeps a
// short list of its best free columns, and the plan is read again only for a row whose whole list
// has been taken. Ranks read their own rows, and all make the same choices.

#include "pipeline/matches/matching.hpp"

#include "kernels/data/sparse_plan.hpp"
#include "kernels/runtime/ranks.hpp"
#include "pipeline/matches/best_columns.hpp"
#include "support/errors.hpp"
#include "support/random.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <queue>
#include <tuple>

namespace fastalign {
namespace {

// A node's position in the tie-breaking order is overwritten with this value once it is matched.
constexpr Index kTaken = -1;
constexpr Index kFirstList = 16;
// Each row caches a list of its best unmatched columns. When other rows have taken them all, the
// row is read again for a list twice as long, up to this limit. After that, the row is matched at
// once to its best free column, so that rows that want the same columns are not reread endlessly.
constexpr Index kLongestList = 128;
constexpr std::uint32_t kRowStream = 4;
constexpr std::uint32_t kColumnStream = 5;

/// Returns the unmatched nodes of one graph, in descending order of background[node]. The sparse
/// approximation stores the transport plan as a sparse matrix plus an outer product of two vectors,
/// and `background` is the vector for this graph.
template <class TurnOf>
std::vector<Index> free_nodes(Index count, const TurnOf& turn_of, const Buffer<float>& background) {
  std::vector<Index> nodes;
  for (Index node = 0; node < count; ++node) {
    if (turn_of(node) != kTaken) nodes.push_back(node);
  }
  std::sort(nodes.begin(), nodes.end(), [&](Index a, Index b) {
    return std::pair(background[a], turn_of(a)) > std::pair(background[b], turn_of(b));
  });
  return nodes;
}

}  // namespace

std::vector<Match> one_to_one(const Plan& plan, const std::vector<NodePair>& anchors) {
  // These shuffles give each node its position in the order that breaks ties.
  std::vector<Index> turns1 = Random(0, kRowStream).permutation(plan.rows());
  ColumnTurns turns2(plan, Random(0, kColumnStream).permutation(plan.cols()));
  std::vector<Match> matching;
  for (const auto [i, j] : distinct(anchors)) {
    if (i < 0 || i >= plan.rows() || j < 0 || j >= plan.cols() || turns1[i] == kTaken ||
        turns2.is_taken(j)) {
      throw InputError(
          fmt::format("anchor ({}, {}) is outside the plan, or shares a node with another", i, j));
    }
    turns1[i] = kTaken;
    turns2.take(j);
    matching.push_back({i, j});
  }
  std::vector<CandidateReader> readers(thread_count(), CandidateReader(plan));
  std::vector<double> scores(matching.size());
  for_each_row("anchor_scores", static_cast<Index>(matching.size()), [&](Index k, int worker) {
    scores[k] = readers[worker].score(matching[k].node1, matching[k].node2);
  });
  sum_over_ranks(plan.network(), scores.data(), scores.size());
  for (size_t k = 0; k < matching.size(); ++k) matching[k].score = scores[k];
  std::vector<std::vector<ScoredColumn>> lists(plan.rows());
  std::vector<size_t> next_in_list(plan.rows());
  std::vector<Index> lost(plan.rows());
  for_each_row("candidates", plan.rows(), [&](Index row, int worker) {
    if (turns1[row] != kTaken) lists[row] = readers[worker].best(row, turns2, kFirstList, 1);
  });
  share_among_ranks(plan.network(), lists.data(), lists.size(), kFirstList);

  // The priority queue orders the unmatched rows by the score of their best column, which another
  // row may since have taken.
  std::priority_queue<std::tuple<double, Index, Index>> claims;
  for (Index row = 0; row < plan.rows(); ++row) {
    const std::vector<ScoredColumn>& candidates = lists[row];
    if (!candidates.empty()) claims.emplace(candidates[0].score, turns1[row], row);
  }
  while (static_cast<Index>(matching.size()) < plan.cols() && !claims.empty()) {
    const auto [claimed, turn, row] = claims.top();
    claims.pop();
    std::vector<ScoredColumn>& candidates = lists[row];
    size_t& next = next_in_list[row];
    while (next < candidates.size() && turns2.is_taken(candidates[next].column)) ++next;
    bool at_once = false;
    if (next == candidates.size()) {
      lost[row] += static_cast<Index>(candidates.size());
      at_once = lost[row] >= 2 * kLongestList - kFirstList;
      const Index wanted = at_once ? 1 : std::min(lost[row] + kFirstList, kLongestList);
      candidates = readers[0].best(row, turns2, wanted, 1);
      share_among_ranks(plan.network(), &candidates, 1, wanted);
      next = 0;
      if (candidates.empty()) continue;
    }
    const auto [score, column] = candidates[next];
    if (score < claimed && !at_once) {
      claims.emplace(score, turn, row);
      continue;
    }
    turns1[row] = kTaken;
    turns2.take(column);
    matching.push_back({row, column, 1, score});
  }
  if (const SparsePlan* sparse = plan.sparse()) {
    // The approximate plan is a sparse matrix plus an outer product of two vectors. Rows that are
    // still unmatched have no free column in the sparse matrix, so the outer product decides: the
    // free rows and columns are each sorted by their vector's values, and paired in that order.
    const std::vector<Index> rows = free_nodes(
        plan.rows(), [&](Index row) { return turns1[row]; }, sparse->row_background);
    const std::vector<Index> columns = free_nodes(
        plan.cols(),
        [&](Index column) { return turns2.is_taken(column) ? kTaken : turns2.turn_of(column); },
        sparse->column_background);
    for (size_t k = 0; k < std::min(rows.size(), columns.size()); ++k) {
      matching.push_back({rows[k], columns[k], 1, readers[0].score(rows[k], columns[k])});
    }
  }
  std::sort(matching.begin(), matching.end(),
            [](const Match& a, const Match& b) { return a.node1 < b.node1; });
  return matching;
}

}  // namespace fastalign
