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

/// The weights of the terms of a gain, which is how much less a pair of nodes costs than an
/// unrelated pair, divided by ε. In the formulas, the plan is a bᵀ + E (see SparsePlan), P is a
/// row-normalised adjacency matrix, and W holds a graph's edge weights.
struct GainWeights {
  float unrelated = 0;  ///< the node cost of an unrelated pair, which is the baseline
  float position = 0;   ///< the weight of the positional cost exp(−R1 R2ᵀ)
  float attribute = 0;  ///< the weight of the attribute cost exp(−X1 X2ᵀ)
  float anchor = 0;     ///< an anchor's gain, in place of its positional and attribute costs
  float edge = 0;       ///< the weight of the edge term W1 E W2ᵀ
  float neighbour = 0;  ///< the weight of the neighbourhood term log(1 + P1ᵀ E P2 ÷ P1ᵀ a bᵀ P2)
  float plan = 0;       ///< the weight of the proximal term log(1 + E ÷ a bᵀ)
  float floor = 0;      ///< added to the denominators of the neighbourhood and proximal terms
  float prior = 0;      ///< the weight of the user's prior scores, scaled to a maximum of 1
  /// The log of a factor that scales up every stored entry of the Gibbs kernel. It is zero unless
  /// adapt_to_weak_evidence() found the gains too small.
  float log_emphasis = 0;
};

struct GainProblem {
  const Nodes& first;
  const Nodes& second;
  const std::vector<Index>& partner;  ///< each graph 1 node's anchor partner, or -1
  GainWeights weights;
  const SparseMatrix* prior = nullptr;  ///< optional prior scores, scaled to a maximum of 1
  /// The optional term for directed and typed edges, with its weight divided by ε.
  const RelationTerm* relations = nullptr;
};

/// The sparse products use only the plan's stored entries that have more than this fraction of
/// their row's mass.
inline constexpr float kWalkedShare = 3e-3F;
/// An entry with more than this fraction of its row's mass is never dropped from the sparse plan,
/// and nor is an anchor.
inline constexpr float kKeptShare = 1e-2F;
/// The node cost is expensive, so each row computes it only for a shortlist of this many times the
/// entries that it keeps. A row that one entry dominates computes it only for the entries kept.
inline constexpr Index kShortlistFactor = 4;
/// When the gains are too small to single out matches (see adapt_to_weak_evidence), the node cost
/// is the most informative term. A row in which no entry has over half of the mass then computes it
/// for this many times the entries that it keeps.
inline constexpr Index kWeakShortlistFactor = 32;
/// The sparse products skip a pair of nodes whose degrees multiply to more than this, to avoid
/// quadratic work.
inline constexpr Offset kLongestDetour = 1'000'000;

/// Chooses the entries that each row of the sparse plan keeps, from its current ones and the pairs
/// that the sparse products reach. It writes log(exp(gain) − 1) for each to `kernel`, where the
/// gain is the pair's saving in cost over an unrelated pair, divided by ε. Current entries come
/// first, in the plan's order. In each row of the plan, the entries above kWalkedShare must come
/// first.
void choose_candidates(const GainProblem& problem, const SparsePlan& plan,
                       const Buffer<float>& log_column_scales, const ShortRows& kernel,
                       const ConvergedRows* converged = nullptr);

/// In a large graph with weak evidence, the plan's rank-one background takes nearly all of each
/// row, so no stored entry is large enough to enter the sparse products. If the median row of
/// `kernel` is like that, this scales all stored entries up until they hold half of that row. It
/// also drops the proximal term, which would keep the first, mostly wrong entries in place. Returns
/// whether it changed the weights.
bool adapt_to_weak_evidence(const ShortRows& kernel, GainWeights& weights);

/// Estimates the work of choose_candidates(), assuming that one entry of each row of the plan is
/// large enough to enter the sparse products.
Work choose_candidates_work(const Shape& shape, Index width, Index attribute_width);

}  // namespace fastalign::sparse
