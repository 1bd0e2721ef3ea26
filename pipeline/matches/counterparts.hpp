#pragma once

#include "pipeline/problem/problem.hpp"

#include <vector>

namespace fastalign {

/// Twins across the two graphs, where one may be a copy of the other. The plan sees only as many
/// hops as it had iterations, and so may tie two branches that differ farther out.
class Counterparts {
 public:
  explicit Counterparts(const Problem& problem);

  /// Whether no walk tells the two apart. It holds for every pair if the graphs are no copies, or
  /// if there is a prior, so that the plan alone decides there.
  bool are(Index node1, Index node2) const {
    return classes_.empty() || (node2 >= 0 && classes_[node1] == classes_[nodes_ + node2]);
  }

 private:
  Index nodes_;
  std::vector<Index> classes_;  ///< of graph 1's nodes, and then of graph 2's
};

}  // namespace fastalign
