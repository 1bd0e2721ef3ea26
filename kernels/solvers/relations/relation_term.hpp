#pragma once

// This is the cost term for directed and typed edges, which docs/model.md derives. It treats the
// two directions of an edge type as separate types. From the confident matches in the current
// transport plan, it learns which edge types of the two graphs correspond. It then lowers the cost
// of matching two nodes if edges of corresponding types join them to a likely matched pair.

#include "kernels/data/sparse_matrix.hpp"

#include <vector>

namespace fastalign {

/// The edges of one type and direction between a node and one group of indistinguishable nodes.
struct KindLink {
  Index other = 0;  ///< the group of indistinguishable nodes at the edges' other end
  Index kind = 0;
  double count = 0;   ///< the number of edges that this one link stands for
  double weight = 0;  ///< the sum of the normalised weights of the edges that this link stands for
};

/// One graph's adjacency lists, with each edge labelled by its type and direction. Nodes that are
/// indistinguishable share one list.
struct EdgeKinds {
  Index classes() const { return static_cast<Index>(sizes.size()); }
  Offset degree(Index row) const { return offsets[row + 1] - offsets[row]; }

  std::vector<Offset> offsets;
  /// For each group of indistinguishable nodes, the edges into one of its members. They are sorted
  /// by edge type and direction, and then by the group at the other end.
  std::vector<KindLink> links;
  /// For each edge type and direction, −log of the fraction of all edges that have it.
  std::vector<double> rarities;
  std::vector<double> sizes;  ///< the size of each group of indistinguishable nodes
};

class RelationTerm {
 public:
  /// A pair of nodes lowers the cost of matching their neighbours only if its entry of the
  /// transport plan has more than this fraction of its row's mass.
  static constexpr double kHeldShare = 0.003;

  /// Throws an InputError if a table with an entry for each pair of edge types, one from each
  /// graph, would not fit in memory.
  RelationTerm(EdgeKinds first, EdgeKinds second, double weight);

  /// Learns how well each edge type of graph 1 corresponds to each of graph 2, from the current
  /// transport plan. `shares` holds the plan's entries, as fractions of their rows, that exceed
  /// kHeldShare.
  void learn(SparseMatrix shares);

  const EdgeKinds& first() const { return first_; }
  const EdgeKinds& second() const { return second_; }

  /// One worker's scratch memory for row().
  struct Scratch {
    std::vector<double> crossed;
    std::vector<Index> reached;
  };

  /// Calls add(j, amount) for each amount by which typed edges lower the cost of matching node i to
  /// node j. Each comes from a path from i to a neighbour k, across to a likely match l in graph 2
  /// that may_cross(k, l) accepts, and on to a neighbour j of l.
  template <class MayCross, class Add>
  void row(Index i, Scratch& scratch, const MayCross& may_cross, const Add& add) const {
    scratch.crossed.resize(second_.classes());
    const KindLink* link = first_.links.data() + first_.offsets[i];
    for (const KindLink* const end = link + first_.degree(i); link < end;) {
      // The paths that leave node i by edges of one type and direction, and reach the same node of
      // graph 2, are summed first, so that this node's edges are visited only once.
      const Index kind = link->kind;
      for (; link < end && link->kind == kind; ++link) {
        for (Offset e = held_.offsets[link->other]; e < held_.offsets[link->other + 1]; ++e) {
          const Index l = held_.columns[e];
          const double mass = link->weight * (held_.values[e] - kHeldShare);
          if (mass <= 0 || !may_cross(link->other, l)) continue;
          if (scratch.crossed[l] == 0) scratch.reached.push_back(l);
          scratch.crossed[l] += mass;
        }
      }
      const double* const rewards = rewards_.data() + kind * second_.rarities.size();
      for (const Index l : scratch.reached) {
        const double mass = scratch.crossed[l];
        scratch.crossed[l] = 0;
        for (Offset e = second_.offsets[l]; e < second_.offsets[l + 1]; ++e) {
          const KindLink& onward = second_.links[e];
          // Most edge types of graph 1 never coincide with a given type of graph 2. Such a pair of
          // types does not change the cost, and is skipped.
          if (const double reward = rewards[onward.kind]; reward > 0)
            add(onward.other, mass * reward * onward.weight);
        }
      }
      scratch.reached.clear();
    }
  }

 private:
  void count_meetings(const SparseMatrix& sure);

  EdgeKinds first_;
  EdgeKinds second_;  ///< graph 2's edges, listed by their source instead of their target
  double weight_;
  SparseMatrix held_;
  /// How much each pair of edge types, one from each graph, lowers the cost. It is weight_ × how
  /// well the two types correspond × the mean of −log(frequency) of the two types.
  std::vector<double> rewards_;
};

}  // namespace fastalign
