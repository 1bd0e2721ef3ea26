#pragma once

#include "pipeline/problem/problem.hpp"

#include <vector>

namespace fastalign {

/// Finds structurally identical nodes across the two graphs, when one graph may be a copy of the
/// other. The transport plan gains only one hop of information in each iteration, so it may score
/// two nodes equally if their surroundings differ only many hops away.
class Counterparts {
 public:
  explicit Counterparts(const Problem& problem);

  /// Returns true if the two nodes' neighbourhoods look the same out to any distance. If the graphs
  /// are not copies of each other, or the user gave prior similarity scores, it returns true for
  /// every pair, so that the transport plan alone decides the matches.
  bool are(Index node1, Index node2) const {
    return classes_.empty() || (node2 >= 0 && classes_[node1] == classes_[nodes_ + node2]);
  }

 private:
  Index nodes_;
  /// The class of structurally identical nodes that each node is in, for graph 1 and then graph 2.
  std::vector<Index> classes_;
};

}  // namespace fastalign
