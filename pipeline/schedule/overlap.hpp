#pragma once

// The true pairs are not available when choosing among solver runs, so a plan is judged by how many
// edges of graph 1 it maps onto edges of graph 2 ("conserves").

#include "pipeline/features/twins.hpp"
#include "pipeline/matches/plan.hpp"

#include <array>

namespace fastalign {

/// Returns true if both graphs have edges of differing weights.
bool weights_vary(const Problem& problem);

/// How well a one-to-one matching maps the edges of graph 1 onto those of graph 2, ignoring
/// self-loops. For directed or typed graphs, `weighted` and `edges` count an edge only if it maps
/// onto the direction and edge type that most of the weight of its own type maps onto.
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
  /// The matched pairs whose entry in the plan is under half of its row's sum. Pairs with a node
  /// that is indistinguishable from another are left out, since their mass is always split.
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
  /// Each graph's directed edges, or none if directions are ignored. An edge's weight is stored as
  /// the square root of its ratio to the largest weight.
  std::array<std::vector<Arc>, 2> arcs_;
  size_t most_edges_ = 0;
  double most_weight_ = 0;
  double edges_by_chance_;
};

}  // namespace fastalign
