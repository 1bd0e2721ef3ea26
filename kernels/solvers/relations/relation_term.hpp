#pragma once

// This is the term for directed and typed edges, in the notation of docs/model.md. A relation gives
// two kinds of edge, its own and its reverse. The term learns which kinds of the two graphs agree
// from the sure pairs, which have over half of their row of Z. It then rewards the pairs whose
// edges lead, through kinds that agree, to held pairs, which have over kHeldShare of their row.

#include "kernels/data/sparse_matrix.hpp"

#include <vector>

namespace fastalign {

/// The edges of one kind between a node and the nodes of one class.
struct KindLink {
  Index other = 0;  ///< the class at the other end
  Index kind = 0;
  double count = 0;   ///< the sum of these edges in B
  double weight = 0;  ///< the sum of these edges in M
};

/// One graph's edges by kind, between its classes of nodes.
struct EdgeKinds {
  Index classes() const { return static_cast<Index>(sizes.size()); }
  Offset degree(Index row) const { return offsets[row + 1] - offsets[row]; }

  std::vector<Offset> offsets;
  /// For each class, the edges into one of its nodes, ordered by kind and then by class.
  std::vector<KindLink> links;
  std::vector<double> rarities;  ///< ρ, for each kind
  std::vector<double> sizes;     ///< the count of nodes in each class
};

class RelationTerm {
 public:
  /// Only an entry of Z above this share of its row counts.
  static constexpr double kHeldShare = 0.003;

  /// Throws an InputError if the table of agreement would not fit in memory.
  RelationTerm(EdgeKinds first, EdgeKinds second, double weight);

  /// Takes the entries of Z above kHeldShare, and finds T from them.
  void learn(SparseMatrix shares);

  const EdgeKinds& first() const { return first_; }
  const EdgeKinds& second() const { return second_; }

  /// One worker's scratch memory for row().
  struct Scratch {
    std::vector<double> crossed;
    std::vector<Index> reached;
  };

  /// Calls add(j, gain) for each contribution to row i of the term. Each comes from a path from i
  /// to a neighbour k, across a held pair (k, l) that may_cross(k, l) accepts, and on to a
  /// neighbour j of l.
  template <class MayCross, class Add>
  void row(Index i, Scratch& scratch, const MayCross& may_cross, const Add& add) const {
    scratch.crossed.resize(second_.classes());
    const KindLink* link = first_.links.data() + first_.offsets[i];
    for (const KindLink* const end = link + first_.degree(i); link < end;) {
      // Neighbours of one kind that cross to the same l are summed first, so l is expanded once.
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
          // Most pairs of kinds never occur together, and so have no reward.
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
  EdgeKinds second_;  ///< Its links are transposed: they lead out of each class, ordered by class.
  double weight_;
  SparseMatrix held_;
  std::vector<double> rewards_;  ///< λr T (ρ1 + ρ2) / 2, for each pair of kinds
};

}  // namespace fastalign
