#pragma once

#include "kernels/operations/plan_scans.hpp"

#include <atomic>
#include <mutex>
#include <vector>

namespace fastalign {

/// Groups a graph's indistinguishable nodes into equivalence classes. The nodes of a class share
/// one row or column of the stored transport plan.
struct NodeClasses {
  /// `given` holds the number of each node's group of indistinguishable nodes, from 0 to count − 1,
  /// or −1 for none. If it is empty, each node is a group of its own.
  NodeClasses(std::vector<Index> given, Index count);

  Index nodes() const { return static_cast<Index>(class_of.size()); }

  std::vector<Index> class_of;
  std::vector<double> sizes;
  std::vector<Index> offsets;  ///< where each group of merged nodes begins in `members`
  std::vector<Index> members;  ///< the nodes, sorted by their stored row or column, then by index
};

/// A dense transport plan, stored on the device that computed it. Indistinguishable nodes share one
/// row or column.
class DensePlan {
 public:
  DensePlan(DenseMatrix stored, std::vector<Index> row_of, std::vector<Index> column_of)
      : matrix(std::move(stored)),
        rows(std::move(row_of), matrix.rows()),
        columns(std::move(column_of), matrix.cols()) {}

  /// Returns the largest entries of each row. The first call scans the plan, and must come from the
  /// thread that called align().
  const LargestEntries& largest() const;

  /// Returns the entry for two nodes. On a GPU this costs a transfer, unless it is in largest().
  double at(Index node1, Index node2) const;

  const DenseMatrix matrix;
  /// The stored row of each node of graph 1. A node that another MPI rank holds has none.
  const NodeClasses rows;
  const NodeClasses columns;

 private:
  mutable std::once_flag scanning_;
  mutable std::atomic<bool> is_scanned_ = false;
  mutable LargestEntries largest_;
};

}  // namespace fastalign
