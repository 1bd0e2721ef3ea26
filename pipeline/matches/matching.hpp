#pragma once

// From a plan to matches. What reads the plan uses the runtime's threads, so call it from the
// thread that called align(). It throws std::runtime_error if the plan holds a NaN.

#include "pipeline/matches/plan.hpp"
#include "pipeline/problem/problem.hpp"

#include <vector>

#pragma GCC visibility push(default)
namespace fastalign {

struct Match {
  Index node1 = 0;
  Index node2 = 0;
  Index rank = 1;    ///< among the matches of node1, from 1
  double score = 0;  ///< the entry's share of its row
};

/// For each node of graph 1 in turn, its `count` best matches, or all if there are fewer. Ties go
/// in node order. A sparse plan has only its candidates to give. Throws an InputError if `count` is
/// below 1.
std::vector<Match> top_matches(const Plan& plan, Index count);

/// The same for the nodes from `begin` up to `end`, where all would not fit in memory.
std::vector<Match> top_matches(const Plan& plan, Index count, Index begin, Index end);

/// The command's table. Where the plan ties, the partner in one_to_one_matching() comes first.
std::vector<Match> top_matches(const Problem& problem, const Plan& plan, Index count);

/// min(n1, n2) pairs, the anchors among them, in which no node appears twice. They are in the order
/// of graph 1, and all of rank 1. Ties go in a fixed shuffled order, because the nodes' own order
/// often gives the answer away. Throws an InputError if the anchors are not a matching.
std::vector<Match> one_to_one(const Plan& plan, const std::vector<NodePair>& anchors);

/// The same for a problem's plan, with each tie settled to agree with the neighbours that are
/// matched already. This is the command's --one-to-one.
std::vector<Match> one_to_one_matching(const Problem& problem, const Plan& plan);

/// Those with at least that score.
std::vector<Match> scoring_at_least(double least, std::vector<Match> matches);

/// The nodes of each graph that are in no match, in order.
struct Unmatched {
  std::vector<Index> nodes1;
  std::vector<Index> nodes2;
};

Unmatched unmatched_nodes(const Problem& problem, const std::vector<Match>& matches);

/// Weights and self-loops play no part. A share of no edges is NaN.
struct ConservedEdges {
  Offset count = 0;             ///< edges of graph 1 whose ends are matched to those of an edge
  double edge_correctness = 0;  ///< count ÷ the edges of graph 1
  double s3 = 0;  ///< count ÷ the edges between matched nodes in either graph, shared ones once
};

/// Throws an InputError if a node is in two matches.
ConservedEdges conserved_edges(const Problem& problem, const std::vector<Match>& matching);

/// The share of `pairs` that are among the matches. Throws an InputError if there are no pairs.
double matching_accuracy(const std::vector<Match>& matching, const std::vector<NodePair>& pairs);

}  // namespace fastalign
#pragma GCC visibility pop
