#include "pipeline/model/refinement.hpp"

#include "pipeline/matches/matching.hpp"
#include "support/random.hpp"

#include <algorithm>

namespace fastalign {

std::vector<NodePair> surest_pairs(const Plan& plan, const std::vector<NodePair>& anchors) {
  constexpr double kSureScore = 0.9;
  constexpr std::uint32_t kSureStream = 6;
  std::vector<Match> best = top_matches(plan, 1);
  // The shuffle keeps the order of the nodes from deciding which of several equal scores are taken.
  Random(0, kSureStream).shuffle(best);
  std::stable_sort(best.begin(), best.end(),
                   [](const Match& a, const Match& b) { return a.score > b.score; });

  // A pair must also be the largest entry in its column. All rows have the same sum, so any entry
  // larger than a confident pair's holds most of its own row, and is that row's best match. It is
  // therefore enough to compare the rows' best matches.
  std::vector<double> highest(plan.cols());
  std::vector<Index> claims(plan.cols());
  for (const Match& match : best) {
    highest[match.node2] = std::max(highest[match.node2], match.score);
    claims[match.node2] += match.score == highest[match.node2] ? 1 : 0;
  }
  std::vector<bool> anchored(plan.rows());
  for (const auto [i, j] : anchors) {
    anchored[i] = true;
    claims[j] = 0;
  }
  const size_t most = std::min(plan.rows(), plan.cols()) / 4;
  std::vector<NodePair> pairs;
  for (const auto& [i, j, rank, score] : best) {
    if (score <= kSureScore || pairs.size() == most) break;
    if (!anchored[i] && score == highest[j] && claims[j] == 1) pairs.push_back({i, j});
  }
  return pairs;
}

}  // namespace fastalign
