#include "pipeline/matches/match_table.hpp"

#include "kernels/data/sparse_plan.hpp"
#include "kernels/runtime/runtime.hpp"
#include "pipeline/matches/best_columns.hpp"
#include "support/errors.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace fastalign {

MatchTable::MatchTable(const Plan& plan)
    : plan_(&plan), matched_(plan.rows(), {0, -1}), is_known_(plan.rows()) {}

MatchTable::MatchTable(const Problem& problem, const Plan& plan, const std::vector<Match>& matching,
                       const std::vector<NodePair>& known)
    : MatchTable(plan) {
  problem_ = &problem;
  for (const Match& match : matching) matched_.at(match.node1) = match;
  for (const NodePair pair : known) is_known_.at(pair.node1) = true;
}

std::vector<Match> MatchTable::rows(Index count, Index begin, Index end) const {
  const Plan& plan = *plan_;
  if (count < 1) throw InputError(fmt::format("top-k is {}, but must be at least 1", count));
  if (begin < 0 || begin > end || end > plan.rows()) {
    throw InputError(fmt::format("rows {} to {} are outside the plan", begin, end));
  }
  count = std::min(count, plan.sparse() != nullptr ? plan.sparse()->excess.width() : plan.cols());
  std::vector<std::vector<ScoredColumn>> best(end - begin);
  std::vector<CandidateReader> readers(thread_count(), CandidateReader(plan));
  for_each_row("top_matches", end - begin, [&](Index k, int worker) {
    best[k] = readers[worker].best(begin + k, count, matched_[begin + k].node2);
  });
  share_among_ranks(plan_->network(), best.data(), best.size(), count);
  std::vector<Match> matches;
  matches.reserve(best.size() * count);
  for (Index row = begin; row < end; ++row) {
    Index place = 0;
    const ScoredColumn first = best[row - begin].empty() ? ScoredColumn{} : best[row - begin][0];
    const bool leads = partner_comes_first(row, first.column, first.score);
    if (leads) matches.push_back({row, matched_[row].node2, ++place, matched_[row].score});
    for (const auto [score, column] : best[row - begin]) {
      const bool is_listed = leads && column == matched_[row].node2;
      if (!is_listed && place < count) matches.push_back({row, column, ++place, score});
    }
  }
  return matches;
}

bool MatchTable::partner_comes_first(Index node, Index best, double best_score) const {
  // A match nearly ties with the node's best match if it has this fraction of its score. For nodes
  // far from every anchor, rounding and incomplete convergence separate equally good matches by
  // this much.
  constexpr double kNearlyTied = 0.9;
  const Match& match = matched_[node];
  if (is_known_[node]) return true;
  return match.node2 >= 0 && match.node2 != best && match.score >= kNearlyTied * best_score &&
         edges_conserved_by(node, match.node2) > edges_conserved_by(node, best);
}

Index MatchTable::edges_conserved_by(Index node, Index column) const {
  const SparseMatrix& first = problem_->graph1.adjacency;
  const SparseMatrix& second = problem_->graph2.adjacency;
  const auto own = first.columns.begin() + first.offsets[node];
  const auto others = second.columns.begin() + second.offsets[column];
  return static_cast<Index>(std::count_if(own, own + first.row_length(node), [&](Index neighbour) {
    return std::binary_search(others, others + second.row_length(column),
                              matched_[neighbour].node2);
  }));
}

std::vector<Match> top_matches(const Plan& plan, Index count) {
  return top_matches(plan, count, 0, plan.rows());
}

std::vector<Match> top_matches(const Plan& plan, Index count, Index begin, Index end) {
  return MatchTable(plan).rows(count, begin, end);
}

std::vector<Match> top_matches(const Problem& problem, const Plan& plan, Index count) {
  return MatchTable(problem, plan, one_to_one_matching(problem, plan), problem.anchors)
      .rows(count, 0, plan.rows());
}

}  // namespace fastalign
