#pragma once

// These functions turn a plan into matches. Those that read the plan use the runtime's threads, so
// call them from the thread that called align(). They throw std::runtime_error if it holds a NaN.

#include "pipeline/matches/plan.hpp"
#include "pipeline/problem/problem.hpp"

#include <vector>

#pragma GCC visibility push(default)
namespace fastalign {

struct Match {
  Index node1 = 0;
  Index node2 = 0;
  Index rank = 1;    ///< the position among the matches of node1, from 1
  double score = 0;  ///< the plan's entry divided by the sum of its row
};

/// Returns the `count` best matches of each node of graph 1 in turn, or all if there are fewer.
/// Ties go in node order. A sparse plan gives only its stored entries. Throws an InputError if
/// `count` is below 1.
std::vector<Match> top_matches(const Plan& plan, Index count);

/// Returns the best matches of the nodes in [begin, end), for when all would not fit in memory.
std::vector<Match> top_matches(const Plan& plan, Index count, Index begin, Index end);

/// Returns each node's `count` best matches, as `fastalign align` writes them. Where the plan ties,
/// a node's partner in one_to_one_matching() comes first.
std::vector<Match> top_matches(const Problem& problem, const Plan& plan, Index count);

/// Returns min(n1, n2) pairs, including the anchors, in which no node appears twice. They are
/// sorted by their node of graph 1, and each has Match::rank 1. Ties are broken in a fixed random
/// order, because datasets often number true partners alike, which would inflate the accuracy.
/// Throws an InputError if two anchors share a node.
std::vector<Match> one_to_one(const Plan& plan, const std::vector<NodePair>& anchors);

/// Returns a greedy one-to-one matching that includes the anchors, and breaks each tie to agree
/// with the neighbours that are matched already. This is the command's --one-to-one.
std::vector<Match> one_to_one_matching(const Problem& problem, const Plan& plan);

/// Returns the matches whose score is `least` or more.
std::vector<Match> scoring_at_least(double least, std::vector<Match> matches);

/// The nodes of each graph that are in no match, in order.
struct Unmatched {
  std::vector<Index> nodes1;
  std::vector<Index> nodes2;
};

Unmatched unmatched_nodes(const Problem& problem, const std::vector<Match>& matches);

/// Measures the edges that a matching conserves, ignoring weights and self-loops. A ratio whose
/// denominator has no edges is NaN.
struct ConservedEdges {
  /// The number of edges of graph 1 that the matching maps onto an edge of graph 2.
  Offset count = 0;
  double edge_correctness = 0;  ///< the conserved edges as a share of the edges of graph 1
  /// The symmetric substructure score: the conserved edges as a share of the edges between matched
  /// nodes in either graph, where a conserved edge counts once.
  double s3 = 0;
};

/// Counts the edges of graph 1 that the matching maps onto edges of graph 2. Throws an InputError
/// if a node is in two matches.
ConservedEdges conserved_edges(const Problem& problem, const std::vector<Match>& matching);

/// Returns the share of `pairs` that are in the matching. Throws an InputError if `pairs` is empty.
double matching_accuracy(const std::vector<Match>& matching, const std::vector<NodePair>& pairs);

}  // namespace fastalign
#pragma GCC visibility pop
