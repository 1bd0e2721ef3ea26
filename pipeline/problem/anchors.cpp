#include "pipeline/problem/anchors.hpp"

#include "support/errors.hpp"
#include "support/random.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace fastalign {

std::vector<NodePair> draw_anchors(const std::vector<NodePair>& truth, double ratio,
                                   std::uint64_t seed) {
  if (!(ratio >= 0 && ratio <= 1)) {
    throw InputError(fmt::format("anchor-ratio is {:g}, but must be from 0 to 1", ratio));
  }
  std::vector<NodePair> pairs = distinct(truth);
  Random(seed).shuffle(pairs);
  // Adding 1e-9 keeps a product such as 0.29 × 100 from rounding down to 28.
  const auto share = static_cast<size_t>(ratio * static_cast<double>(pairs.size()) + 1e-9);
  const size_t wanted = std::max<size_t>(share, ratio > 0 ? 1 : 0);

  std::vector<NodePair> anchors;
  Index largest = 0;
  for (const auto [node1, node2] : pairs) {
    if (std::min(node1, node2) < 0)
      throw InputError(fmt::format("true pair ({}, {}) has a negative node", node1, node2));
    largest = std::max({largest, node1, node2});
  }
  std::vector<bool> taken1(size_t{1} + largest);
  std::vector<bool> taken2(size_t{1} + largest);
  for (const NodePair pair : pairs) {
    if (anchors.size() == wanted) break;
    if (taken1[pair.node1] || taken2[pair.node2]) continue;
    taken1[pair.node1] = true;
    taken2[pair.node2] = true;
    anchors.push_back(pair);
  }
  return distinct(anchors);
}

void redraw_anchors(Problem& problem, double ratio, std::uint64_t seed) {
  problem.truth.insert(problem.truth.end(), problem.anchors.begin(), problem.anchors.end());
  problem.anchors = draw_anchors(problem.truth, ratio, seed);
}

}  // namespace fastalign
