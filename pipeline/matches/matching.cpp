#include "pipeline/matches/matching.hpp"

#include "support/errors.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

namespace fastalign {
namespace {

constexpr Index kNone = -1;

/// Marks the nodes of one graph that are in a match.
std::vector<bool> matched_in(const Graph& graph, const std::vector<Match>& matches,
                             Index Match::*side) {
  std::vector<bool> matched(graph.nodes());
  for (const Match& match : matches) {
    if (match.*side < 0 || match.*side >= graph.nodes()) {
      throw InputError(
          fmt::format("match ({}, {}) is outside the graphs", match.node1, match.node2));
    }
    matched[match.*side] = true;
  }
  return matched;
}

std::vector<Index> left_out(const std::vector<bool>& matched) {
  std::vector<Index> nodes;
  for (Index node = 0; node < static_cast<Index>(matched.size()); ++node) {
    if (!matched[node]) nodes.push_back(node);
  }
  return nodes;
}

/// Counts the edges that pass `test`, each once and without self-loops.
template <class Test>
Offset count_edges(const Graph& graph, const Test& test) {
  const SparseMatrix& a = graph.adjacency;
  Offset count = 0;
  for (Index from = 0; from < a.rows; ++from) {
    count +=
        std::count_if(a.columns.begin() + a.offsets[from], a.columns.begin() + a.offsets[from + 1],
                      [&](Index to) { return to > from && test(from, to); });
  }
  return count;
}

double share(Offset part, Offset whole) {
  return whole > 0 ? static_cast<double>(part) / static_cast<double>(whole)
                   : std::numeric_limits<double>::quiet_NaN();
}

}  // namespace

std::vector<Match> scoring_at_least(double least, std::vector<Match> matches) {
  const auto is_below = [&](const Match& match) { return match.score < least; };
  matches.erase(std::remove_if(matches.begin(), matches.end(), is_below), matches.end());
  return matches;
}

Unmatched unmatched_nodes(const Problem& problem, const std::vector<Match>& matches) {
  return {left_out(matched_in(problem.graph1, matches, &Match::node1)),
          left_out(matched_in(problem.graph2, matches, &Match::node2))};
}

ConservedEdges conserved_edges(const Problem& problem, const std::vector<Match>& matching) {
  const std::vector<bool> matched1 = matched_in(problem.graph1, matching, &Match::node1);
  const std::vector<bool> matched2 = matched_in(problem.graph2, matching, &Match::node2);
  for (const std::vector<bool>* matched : {&matched1, &matched2}) {
    if (std::count(matched->begin(), matched->end(), true) < static_cast<Offset>(matching.size())) {
      throw InputError("conserved edges need a one-to-one matching, but a node is in two matches");
    }
  }
  std::vector<Index> partner(problem.graph1.nodes(), kNone);
  for (const Match& match : matching) partner[match.node1] = match.node2;

  const SparseMatrix& other = problem.graph2.adjacency;
  const Offset count = count_edges(problem.graph1, [&](Index a, Index b) {
    return partner[a] != kNone &&
           std::binary_search(other.columns.begin() + other.offsets[partner[a]],
                              other.columns.begin() + other.offsets[partner[a] + 1], partner[b]);
  });
  const Offset between_matched =
      count_edges(problem.graph1, [&](Index a, Index b) { return matched1[a] && matched1[b]; }) +
      count_edges(problem.graph2, [&](Index a, Index b) { return matched2[a] && matched2[b]; });
  return {count, share(count, problem.graph1.edges()), share(count, between_matched - count)};
}

double matching_accuracy(const std::vector<Match>& matching, const std::vector<NodePair>& pairs) {
  if (pairs.empty()) throw InputError("there are no test pairs to score");
  std::vector<NodePair> found(matching.size());
  std::transform(matching.begin(), matching.end(), found.begin(), [](const Match& match) {
    return NodePair{match.node1, match.node2};
  });
  std::sort(found.begin(), found.end());
  const Offset right = std::count_if(pairs.begin(), pairs.end(), [&](NodePair pair) {
    return std::binary_search(found.begin(), found.end(), pair);
  });
  return share(right, static_cast<Offset>(pairs.size()));
}

}  // namespace fastalign
