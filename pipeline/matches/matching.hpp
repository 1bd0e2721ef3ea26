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
  double score = 0;  ///< the entry's share of its row
};

/// Returns the `count` best matches of each node of graph 1 in turn, or all if there are fewer.
/// Ties go in node order. A sparse plan gives only its candidates. Throws an InputError if `count`
/// is below 1.
std::vector<Match> top_matches(const Plan& plan, Index count);

/// Returns the best matches of the nodes in [begin, end), for when all would not fit in memory.
std::vector<Match> top_matches(const Plan& plan, Index count, Index begin, Index end);

/// Returns the table of matches that the command writes. Where the plan ties, a node's partner in
/// one_to_one_matching() comes first.
std::vector<Match> top_matches(const Problem& problem, const Plan& plan, Index count);

/// Returns min(n1, n2) pairs, including the anchors, in which no node appears twice. They are in
/// the order of graph 1, and all of rank 1. Ties go in a fixed shuffled order, because the nodes'
/// own order often gives the answer away. Throws an InputError if the anchors are not a matching.
std::vector<Match> one_to_one(const Plan& plan, const std::vector<NodePair>& anchors);

/// Works like one_to_one(), but breaks each tie to agree with the neighbours that are matched
/// already. This is the command's --one-to-one.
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
  Offset count = 0;             ///< edges of graph 1 whose ends are matched to those of an edge
  double edge_correctness = 0;  ///< count ÷ the edges of graph 1
  double s3 = 0;  ///< count ÷ the edges between matched nodes in either graph, shared ones once
};

/// Throws an InputError if a node is in two matches.
ConservedEdges conserved_edges(const Problem& problem, const std::vector<Match>& matching);

/// Returns the share of `pairs` that are among the matches. Throws an InputError if it is empty.
double matching_accuracy(const std::vector<Match>& matching, const std::vector<NodePair>& pairs);

}  // namespace fastalign
#pragma GCC visibility pop
