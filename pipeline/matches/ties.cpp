// This file improves how the greedy one-to-one matching breaks ties. That matching breaks each tie
// independently, so it may map neighbours into different halves of a symmetric graph. Here the
// nodes are revisited, outwards from the anchors and the most confident pairs, and each one's
// partner is made final ("settled"). A node may swap partners with an unsettled node if the plan
// has no preference and the swap conserves more of its edges to settled nodes. MPI ranks read their
// own rows of the plan, and all make the same swaps.

#include "pipeline/matches/ties.hpp"

#include "kernels/runtime/ranks.hpp"
#include "pipeline/features/twins.hpp"
#include "pipeline/matches/best_columns.hpp"
#include "pipeline/matches/counterparts.hpp"
#include "support/errors.hpp"
#include "support/random.hpp"

#include <algorithm>
#include <queue>
#include <tuple>
#include <utility>

namespace fastalign {
namespace {

constexpr Index kNobody = -1;
/// Two entries of the plan tie if the smaller is at least this fraction of the larger. The entries
/// of indistinguishable nodes always tie.
constexpr double kTieFactor = 0.99;
/// A node's alternative partners are sought among the neighbours of its neighbours' partners. With
/// a sparse plan, that search skips nodes of larger degree than this, to avoid quadratic time.
constexpr Offset kLargestSparseHub = 1000;
constexpr std::uint32_t kSettlingStream = 7;
constexpr std::uint32_t kTradingStream = 8;

class TieSettler {
 public:
  TieSettler(const Problem& problem, const Plan& plan, const std::array<Twins, 2>& twins,
             const std::vector<Match>& greedy)
      : first_(problem.graph1.adjacency),
        second_(problem.graph2.adjacency),
        plan_(plan),
        twins_(twins),
        counterparts_(problem),
        turns1_(Random(0, kSettlingStream).permutation(plan.rows())),
        turns2_(Random(0, kTradingStream).permutation(plan.cols())),
        partner_(plan.rows(), kNobody),
        holder_(plan.cols(), kNobody),
        scores_(plan.rows()),
        settled_(plan.rows()),
        pull_(plan.rows()),
        votes_(plan.cols()) {
    for (const Match& match : greedy) {
      pair_up(match.node1, match.node2);
      scores_[match.node1] = match.score;
      waiting_.emplace(0, match.score, turns1_[match.node1], match.node1);
    }
  }

  /// Makes the partner of every node of graph 1 final, working outwards from the anchors, and
  /// returns the partners.
  std::vector<Index> run(const std::vector<NodePair>& anchors) {
    for (const NodePair anchor : anchors) settle(anchor.node1);
    while (!waiting_.empty()) {
      const auto [pull, score, turn, node] = waiting_.top();
      waiting_.pop();
      if (settled_[node] || pull != pull_[node]) continue;
      if (may_tie(node)) trade(node, better_partners(node));
      settle(node);
    }
    return partner_;
  }

 private:
  void pair_up(Index node, Index column) {
    if (node != kNobody) partner_[node] = column;
    if (column != kNobody) holder_[column] = node;
  }

  void settle(Index node) {
    settled_[node] = true;
    if (partner_[node] == kNobody) return;
    for (Offset k = first_.offsets[node]; k < first_.offsets[node + 1]; ++k) {
      const Index next = first_.columns[k];
      if (!settled_[next]) waiting_.emplace(++pull_[next], scores_[next], turns1_[next], next);
    }
  }

  bool may_tie(Index node) const {
    return scores_[node] * (1 + kTieFactor) <= 1 || twins_[0].has_twin[node] ||
           partner_[node] == kNobody || twins_[1].has_twin[partner_[node]] ||
           !counterparts_.are(node, partner_[node]);
  }

  template <class Visit>
  void for_each_settled_partner(Index node, const Visit& visit) const {
    for (Offset k = first_.offsets[node]; k < first_.offsets[node + 1]; ++k) {
      const Index other = first_.columns[k];
      if (settled_[other] && partner_[other] != kNobody) visit(partner_[other]);
    }
  }

  struct Offer {
    Index column;
    /// How many edges of the node being matched would map onto edges of graph 2 if `column` were
    /// its partner. Only edges to neighbours whose own partners are final count.
    Index edges;
  };

  /// Returns the nodes of graph 2 that would be better partners for `node`, and whose own match is
  /// not yet final. One is better if it is structurally identical to `node` and the present partner
  /// is not, or else if it maps more of `node`'s edges onto edges of graph 2.
  std::vector<Offer> better_partners(Index node) {
    const auto begin_of = [&](Index j) { return second_.columns.begin() + second_.offsets[j]; };
    Index kept = 0;
    for_each_settled_partner(node, [&](Index j) {
      kept += std::binary_search(begin_of(j), begin_of(j + 1), partner_[node]) ? 1 : 0;
    });
    std::vector<Offer> offers;
    const std::pair present(counterparts_.are(node, partner_[node]), kept);
    if (present == std::pair(true, pull_[node])) return offers;
    for_each_settled_partner(node, [&](Index j) {
      if (plan_.sparse() != nullptr && second_.row_length(j) > kLargestSparseHub) return;
      std::for_each(begin_of(j), begin_of(j + 1), [&](Index column) {
        const bool is_open = holder_[column] == kNobody || !settled_[holder_[column]];
        if (is_open && votes_[column]++ == 0) offers.push_back({column, 0});
      });
    });
    for (Offer& offer : offers) offer.edges = std::exchange(votes_[offer.column], 0);
    const auto is_no_better = [&](Offer offer) {
      return std::pair(counterparts_.are(node, offer.column), offer.edges) <= present;
    };
    offers.erase(std::remove_if(offers.begin(), offers.end(), is_no_better), offers.end());
    return offers;
  }

  double entry(Index node, Index column) const {
    return node != kNobody && column != kNobody && plan_.holds(node) ? plan_.at(node, column) : 0;
  }

  bool are_twins(size_t side, Index a, Index b) const {
    const std::vector<Index>& class_of = twins_.at(side).class_of;
    return a != kNobody && b != kNobody && class_of[a] == class_of[b];
  }

  void trade(Index node, const std::vector<Offer>& offers) {
    if (offers.empty()) return;
    const Index own = partner_[node];
    std::vector<double> entries{entry(node, own)};
    for (const auto [column, edges] : offers) {
      const Index other = holder_[column];
      entries.insert(entries.end(), {entry(other, column), entry(node, column), entry(other, own)});
    }
    sum_over_ranks(plan_.network(), entries.data(), entries.size());

    std::tuple<bool, Index, double, Index, Index> best{false, 0, 0, 0, kNobody};
    for (size_t k = 0; k < offers.size(); ++k) {
      const auto [column, edges] = offers[k];
      const auto before = std::minmax(entries[0], entries[3 * k + 1]);
      const auto after = std::minmax(entries[3 * k + 2], entries[3 * k + 3]);
      const bool fits = counterparts_.are(node, column);
      if ((after.first >= kTieFactor * before.first &&
           after.second >= kTieFactor * before.second) ||
          are_twins(0, node, holder_[column]) || are_twins(1, own, column) ||
          (fits && !counterparts_.are(node, own))) {
        best = std::max(best, {fits, edges, entries[3 * k + 2], turns2_[column], column});
      }
    }
    if (const Index column = std::get<4>(best); column != kNobody) {
      pair_up(holder_[column], own);
      pair_up(node, column);
    }
  }

  const SparseMatrix& first_;
  const SparseMatrix& second_;
  const Plan& plan_;
  const std::array<Twins, 2>& twins_;
  Counterparts counterparts_;
  // Ties are broken in these random orders of each graph's nodes. Datasets often number true
  // partners alike, so breaking ties by node number would inflate the accuracy.
  std::vector<Index> turns1_;
  std::vector<Index> turns2_;
  std::vector<Index> partner_;
  std::vector<Index> holder_;   ///< the node of graph 1 that is matched to each column
  std::vector<double> scores_;  ///< each node's score in the greedy matching
  std::vector<bool> settled_;
  /// For each node, the number of its neighbours whose partner is final.
  std::vector<Index> pull_;
  std::vector<Index> votes_;  ///< a scratch count for each column, which is zero between calls
  std::priority_queue<std::tuple<Index, double, Index, Index>> waiting_;
};

/// Returns the match of each node with its `partner`, with a score. Pairs that are also in the
/// `greedy` matching keep their scores, so only the others are read from the plan.
std::vector<Match> rescored(const Plan& plan, const std::vector<Index>& partner,
                            const std::vector<Match>& greedy) {
  std::vector<double> scores(plan.rows());
  std::vector<bool> is_known(plan.rows());
  for (const auto& [node, column, rank, score] : greedy) {
    is_known[node] = partner[node] == column;
    if (is_known[node] && plan.holds(node)) scores[node] = score;
  }
  std::vector<CandidateReader> readers(thread_count(), CandidateReader(plan));
  for_each_row("traded_scores", plan.rows(), [&](Index node, int worker) {
    if (!is_known[node] && partner[node] != kNobody)
      scores[node] = readers[worker].score(node, partner[node]);
  });
  sum_over_ranks(plan.network(), scores.data(), scores.size());
  std::vector<Match> matching;
  for (Index node = 0; node < plan.rows(); ++node) {
    if (partner[node] != kNobody) matching.push_back({node, partner[node], 1, scores[node]});
  }
  return matching;
}

}  // namespace

std::vector<Match> one_to_one_among_twins(const Problem& problem, const Plan& plan,
                                          const std::array<Twins, 2>& twins) {
  if (plan.rows() != problem.graph1.nodes() || plan.cols() != problem.graph2.nodes()) {
    throw InputError("the plan is not of this problem: its size differs from the graphs'");
  }
  const std::vector<Match> greedy = one_to_one(plan, problem.anchors);
  const std::vector<Match> settled = rescored(
      plan, TieSettler(problem, plan, twins, greedy).run(distinct(problem.anchors)), greedy);
  const bool gains =
      conserved_edges(problem, settled).count > conserved_edges(problem, greedy).count;
  return gains ? settled : greedy;
}

std::vector<Match> one_to_one_matching(const Problem& problem, const Plan& plan) {
  validate(problem);
  return one_to_one_among_twins(problem, plan, twins_of_valid(problem, plan.edges()));
}

}  // namespace fastalign
