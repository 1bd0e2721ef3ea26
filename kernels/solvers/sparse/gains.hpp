#pragma once

#include "kernels/solvers/relations/relation_term.hpp"
#include "kernels/solvers/sparse/attributes.hpp"
#include "kernels/solvers/sparse/converged_rows.hpp"
#include "kernels/solvers/sparse/links.hpp"
#include "kernels/solvers/sparse/positions.hpp"

#include <vector>

namespace fastalign::sparse {

/// One graph's data that does not depend on the plan.
struct Nodes {
  Links links;
  Positions positions;  ///< the positional encodings R, with rows of unit length
  AttributeRows attributes;
};

/// Sets the weight of each edge (i, k) to exp(−y_i · y_k), where y is a node's attributes, or its
/// positional encoding if there are no attributes.
void weigh_edges(const Nodes& nodes);

Work weigh_edges_work(Index nodes, Offset links, Index attribute_width);

/// The weights of the terms of a pair's gain: how much less it costs to match the two nodes than
/// two unrelated nodes, divided by ε.
struct GainWeights {
  float unrelated = 0;  ///< the node cost of two unrelated nodes, from which savings are measured
  float position = 0;   ///< the weight of the positional cost exp(−R1 R2ᵀ)
  float attribute = 0;  ///< the weight of the attribute cost exp(−X1 X2ᵀ)
  float anchor = 0;     ///< how much an anchor pair's cost is lowered; it also has no node cost
  float edge = 0;       ///< the weight of the edge-consistency term
  float neighbour = 0;  ///< the weight of the neighbourhood-consistency term
  float plan = 0;       ///< the weight of the proximal term (the paper's λ_p, divided by ε)
  float floor = 0;      ///< keeps the neighbourhood and proximal terms from dividing by zero
  float prior = 0;      ///< the weight of the user's prior scores, scaled to a maximum of 1
  /// The log of a factor that scales up every stored entry of the sparse Gibbs kernel. It is zero
  /// unless adapt_to_weak_evidence() found those entries too small to single out any match.
  float log_emphasis = 0;
};

struct GainProblem {
  const Nodes& first;
  const Nodes& second;
  /// For each node of graph 1, its known match in graph 2 if it is an anchor, and otherwise -1.
  const std::vector<Index>& partner;
  GainWeights weights;
  /// The user's optional scores for how likely pairs of nodes are to match, with a maximum of 1.
  const SparseMatrix* prior = nullptr;
  /// The optional term for directed and typed edges, with its weight divided by ε.
  const RelationTerm* relations = nullptr;
};

/// The sparse products in the edge and neighbourhood costs use only the transport plan's entries
/// that have more than this fraction of their row's mass.
inline constexpr float kWalkedShare = 3e-3F;
/// An entry with more than this fraction of its row's mass is never dropped from the sparse plan,
/// and nor is an anchor.
inline constexpr float kKeptShare = 1e-2F;
/// The node cost is expensive, so a row of the sparse plan that keeps K entries computes it only
/// for its best kShortlistFactor × K possible matches, or its best K if one entry dominates the
/// row.
inline constexpr Index kShortlistFactor = 4;
/// When the costs are too uniform to single out matches, the node cost is the most informative
/// term. A row of the sparse plan that keeps K entries then computes it for this many times K
/// possible matches, unless one entry has over half of the row's mass.
inline constexpr Index kWeakShortlistFactor = 32;
/// The sparse products in the edge and neighbourhood costs skip an entry of the transport plan if
/// the degrees of its two nodes multiply to more than this, to avoid quadratic work.
inline constexpr Offset kLongestDetour = 1'000'000;

/// Chooses the entries that each row of the sparse transport plan keeps, from its current ones and
/// the pairs whose neighbours are likely matches. It writes log(exp(g) − 1) for each to `kernel`,
/// where g is the pair's saving in cost over an unrelated pair, divided by ε. Current entries come
/// first, in the plan's order. Each row of `plan` must begin with its entries above kWalkedShare.
void choose_candidates(const GainProblem& problem, const SparsePlan& plan,
                       const Buffer<float>& log_column_scales, const ShortRows& kernel,
                       const ConvergedRows* converged = nullptr);

/// In a large graph with weak evidence for matches, most of a row's mass goes to the entries that
/// the sparse plan does not store, and the stored ones are too small to inform their neighbours. If
/// they hold under half of the median row of `kernel`, this changes `weights` to scale them up to
/// half, and returns true. It then also drops the proximal term, which would keep the first, mostly
/// wrong entries in place.
bool adapt_to_weak_evidence(const ShortRows& kernel, GainWeights& weights);

/// Estimates the work of choose_candidates(), assuming that one entry of each row of the plan is
/// large enough to enter the sparse products.
Work choose_candidates_work(const Shape& shape, Index width, Index attribute_width);

}  // namespace fastalign::sparse
