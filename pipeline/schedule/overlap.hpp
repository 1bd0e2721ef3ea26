#pragma once

// The automatic schedule has no true pairs, so it judges a plan by the edges that it conserves.

#include "pipeline/features/twins.hpp"
#include "pipeline/matches/plan.hpp"

#include <array>

namespace fastalign {

/// Returns true if both graphs have edges of differing weights.
bool weights_vary(const Problem& problem);

/// How well a one-to-one matching lays one graph over the other. Self-loops play no part. Where
/// directions or relations count, `weighted` and `edges` count directed edges, and each relation of
/// graph 1 agrees only with the relation and direction of graph 2 that it is mapped onto most.
struct Overlap {
  /// The sum of √(w1 w2) over the conserved edges, as a share of the most that it could be. w1 and
  /// w2 are an edge's weights in the two graphs.
  double weighted = 0;
  /// The conserved edges, as a share of the edges of the graph that has fewer.
  double edges = 0;
  /// True if more edges are conserved than the model would conserve between unrelated graphs.
  bool beats_chance = false;
  /// Pearson's correlation between the square roots of the conserved edges' weights in the two
  /// graphs, or 0 if either is constant.
  double weight_correlation = 0;
  /// The pairs of the matching that was measured.
  std::vector<NodePair> pairs{};
  /// The matched pairs that hold less than half of their row of the plan, although neither node is
  /// indistinguishable from another.
  std::vector<NodePair> unsure_pairs{};
  bool is_isomorphism = false;
};

class OverlapMeter {
 public:
  /// The problem must be valid, and must outlive the meter.
  OverlapMeter(const Problem& problem, Edges edges);

  /// Measures the edges that the plan's one-to-one matching conserves. Every rank must call it.
  Overlap of(const Plan& plan) const;

 private:
  void measure_arcs(const std::vector<Index>& partner, Overlap& overlap) const;

  const Problem& problem_;
  std::array<Twins, 2> twins_;
  /// Each graph's arcs, or none for undirected edges. A weight w is stored as √(w ÷ max w).
  std::array<std::vector<Arc>, 2> arcs_;
  size_t most_edges_ = 0;
  double most_weight_ = 0;
  double edges_by_chance_;
};

}  // namespace fastalign
