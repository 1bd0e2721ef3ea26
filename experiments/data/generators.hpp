#pragma once

// These seeded generators take time linear in the edges, and give the same graph on every platform.

#include "pipeline/problem/problem.hpp"

#include <cstdint>

namespace fastalign {

/// From this mean degree on, a generated graph has almost no twins (indistinguishable nodes).
inline constexpr double kDegreeWithoutTwins = 8;

/// Generates G(n, m) with m = n × degree / 2, or the complete graph if that has fewer edges.
Graph erdos_renyi(Index nodes, double degree, std::uint64_t seed);

/// Generates a Chung–Lu graph of that mean degree, whose degrees have a tail of exponent 3.
Graph power_law(Index nodes, double degree, std::uint64_t seed);

/// Makes two noisy copies of a graph. Graph 1 is the base with 10% of its edges added at random.
/// Graph 2 is the base with 15% removed and its nodes shuffled. `anchor_ratio` of the true pairs
/// are anchors.
Problem noisy_pair(const Graph& base, std::uint64_t seed, double anchor_ratio = 0.2);

/// Generates a synthetic problem as the paper's authors do: two independent Erdős–Rényi graphs, in
/// which each isolated node is joined to one or two others. A tenth of the nodes are anchored to
/// the node with the same number. The graphs are unrelated, so there is no ground truth.
Problem independent_pair(Index nodes, double degree, std::uint64_t seed);

/// Adds to each graph a node that is joined to all others, and makes these two nodes an anchor
/// pair.
Problem with_anchored_hub(Problem problem);

/// Gives the nodes of graph 1 attributes from −1 to 1. Their true matches get the same, plus noise
/// from −½ to ½.
Problem with_noisy_attributes(Problem problem, Index width, std::uint64_t seed);

}  // namespace fastalign
