#pragma once

#include "pipeline/problem/problem.hpp"

#include <vector>

namespace fastalign {

/// Finds structurally identical nodes across the two graphs, when one graph may be a copy of the
/// other. The plan sees only as many hops as it had iterations, and so may tie two branches that
/// differ farther out.
class Counterparts {
 public:
  explicit Counterparts(const Problem& problem);

  /// Returns true if no walk tells the two nodes apart. It is true for every pair if the graphs are
  /// not copies or there is a prior, so that the plan alone decides in those cases.
  bool are(Index node1, Index node2) const {
    return classes_.empty() || (node2 >= 0 && classes_[node1] == classes_[nodes_ + node2]);
  }

 private:
  Index nodes_;
  std::vector<Index> classes_;  ///< the class of each node of graph 1, and then of graph 2
};

}  // namespace fastalign
