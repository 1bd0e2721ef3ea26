#pragma once

#include "pipeline/problem/problem.hpp"

#include <vector>

namespace fastalign {

/// Finds structurally identical nodes across the two graphs, when one graph may be a copy of the
/// other. The plan alone may tie two branches that differ only far out, since it sees one more hop
/// with each iteration.
class Counterparts {
 public:
  explicit Counterparts(const Problem& problem);

  /// Returns true if the two nodes look the same at every distance in their graphs. It is true for
  /// every pair if the graphs are not copies or there are prior scores, so that the plan alone
  /// decides in those cases.
  bool are(Index node1, Index node2) const {
    return classes_.empty() || (node2 >= 0 && classes_[node1] == classes_[nodes_ + node2]);
  }

 private:
  Index nodes_;
  /// The class of structurally identical nodes that each node is in, for graph 1 and then graph 2.
  std::vector<Index> classes_;
};

}  // namespace fastalign
