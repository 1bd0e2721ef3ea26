#pragma once

// This is the cost term for directed and typed edges, which docs/model.md derives. Each edge type
// (relation) gives two kinds of edge, forward and reverse. The term learns which kinds of the two
// graphs correspond from the sure pairs of nodes, which have over half of their row of the plan. It
// then rewards the pairs whose edges lead, through corresponding kinds, to held pairs, which have
// over kHeldShare of their row.

#include "kernels/data/sparse_matrix.hpp"

#include <vector>

namespace fastalign {

/// The edges of one kind (a type and a direction) between a node and one class of indistinguishable
/// nodes.
struct KindLink {
  Index other = 0;  ///< the class of nodes at the other end
  Index kind = 0;
  double count = 0;   ///< how many such edges there are
  double weight = 0;  ///< the sum of their normalised weights
};

/// One graph's edges, grouped by kind (a type and a direction). Indistinguishable nodes are merged
/// into classes.
struct EdgeKinds {
  Index classes() const { return static_cast<Index>(sizes.size()); }
  Offset degree(Index row) const { return offsets[row + 1] - offsets[row]; }

  std::vector<Offset> offsets;
  /// For each class of nodes, the edges into one of its members, ordered by the kind of edge and
  /// then by the class at the other end.
  std::vector<KindLink> links;
  std::vector<double> rarities;  ///< for each kind of edge, −log of its fraction of all edges
  std::vector<double> sizes;     ///< the count of nodes in each class
};

class RelationTerm {
 public:
  /// A pair of nodes passes a reward to its neighbours only if it has more than this fraction of
  /// its row of the plan.
  static constexpr double kHeldShare = 0.003;

  /// Throws an InputError if a table with an entry for each pair of edge kinds would not fit in
  /// memory.
  RelationTerm(EdgeKinds first, EdgeKinds second, double weight);

  /// Learns how well each kind of edge in graph 1 agrees with each kind in graph 2. `shares` holds
  /// the plan's entries, as fractions of their rows, that exceed kHeldShare.
  void learn(SparseMatrix shares);

  const EdgeKinds& first() const { return first_; }
  const EdgeKinds& second() const { return second_; }

  /// One worker's scratch memory for row().
  struct Scratch {
    std::vector<double> crossed;
    std::vector<Index> reached;
  };

  /// Calls add(j, reward) for each contribution to row i of the term. Each comes from a path from
  /// node i to a neighbour k, across to a likely match l in graph 2 that may_cross(k, l) accepts,
  /// and on to a neighbour j of l.
  template <class MayCross, class Add>
  void row(Index i, Scratch& scratch, const MayCross& may_cross, const Add& add) const {
    scratch.crossed.resize(second_.classes());
    const KindLink* link = first_.links.data() + first_.offsets[i];
    for (const KindLink* const end = link + first_.degree(i); link < end;) {
      // Paths through edges of one kind that reach the same node l of graph 2 are summed first, so
      // that the edges of l are visited once.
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
          // Most pairs of edge kinds never occur together, and so have no reward.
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
  EdgeKinds second_;  ///< graph 2's edges, transposed so that they lead out of each class, by class
  double weight_;
  SparseMatrix held_;
  /// For each pair of edge kinds, the term's weight × their agreement × their mean rarity.
  std::vector<double> rewards_;
};

}  // namespace fastalign
