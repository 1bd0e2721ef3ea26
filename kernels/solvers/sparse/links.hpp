#pragma once

#include "kernels/data/sparse_plan.hpp"

namespace fastalign::sparse {

/// An edge from node i to node k, with all the weights that the sparse products need, in 16 bytes.
struct Link {
  Index node = 0;  ///< the neighbour k
  float edge = 0;  ///< the edge's weight in the edge-consistency term
  float out = 0;   ///< the probability that a random walk steps from i to k
  float in = 0;    ///< the probability that a random walk steps from k to i
};

/// A graph's weighted adjacency lists, laid out for the kernels of the sparse transport plan.
/// Copies of this object share the lists.
class Links {
 public:
  /// Builds the links of a symmetric adjacency matrix with positive weights. Link::edge is left at
  /// zero, for weigh_edges() to set.
  explicit Links(const SparseMatrix& adjacency);

  static double footprint(Index nodes, Offset nonzeros) {
    return static_cast<double>(sizeof(Link) * nonzeros + sizeof(Offset) * nodes);
  }

  Index nodes() const { return static_cast<Index>(offsets_.size() - 1); }
  Offset count() const { return offsets_[nodes()]; }
  Span<Link> of(Index node) const {
    return {reinterpret_cast<Link*>(links_.get()) + offsets_[node],
            static_cast<Index>(offsets_[node + 1] - offsets_[node])};
  }
  /// Returns the address that of(node) reads first, so that the caller can prefetch it.
  const Offset* offset_of(Index node) const { return &offsets_[node]; }

 private:
  Buffer<Offset> offsets_;
  Block links_;
};

}  // namespace fastalign::sparse
