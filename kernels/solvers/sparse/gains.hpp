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
  Positions positions;  ///< R, with rows of unit length
  AttributeRows attributes;
};

/// Sets W = exp(−Y Yᵀ) in the links, where Y is X if there are attributes, and otherwise R.
void weigh_edges(const Nodes& nodes);

Work weigh_edges_work(Index nodes, Offset links, Index attribute_width);

/// The weights of the terms of a gain, each divided by ε, for a plan whose entries are shares of
/// their rows.
struct GainWeights {
  float unrelated = 0;     ///< an unrelated pair's cost, from which the next two are subtracted
  float position = 0;      ///< the weight of exp(−R1 R2ᵀ)
  float attribute = 0;     ///< the weight of exp(−X1 X2ᵀ)
  float anchor = 0;        ///< an anchor's gain, which replaces those two terms
  float edge = 0;          ///< the weight of W1 E W2ᵀ
  float neighbour = 0;     ///< the weight of log(1 + P1ᵀ E P2 ÷ P1ᵀ a bᵀ P2)
  float plan = 0;          ///< the weight of log(1 + E ÷ a bᵀ)
  float floor = 0;         ///< τ, which is added to both of those denominators
  float prior = 0;         ///< the weight of B ÷ max B
  float log_emphasis = 0;  ///< This is positive for weak evidence: see adapt_to_weak_evidence().
};

struct GainProblem {
  const Nodes& first;
  const Nodes& second;
  const std::vector<Index>& partner;  ///< each graph 1 node's anchor partner, or -1
  GainWeights weights;
  const SparseMatrix* prior = nullptr;      ///< B ÷ max B, if there is one
  const RelationTerm* relations = nullptr;  ///< optional, with its weight divided by ε
};

/// The sparse products use only the entries of E that have more than this share of their row.
inline constexpr float kWalkedShare = 3e-3F;
/// An entry with more than this share of its row always stays a candidate, as an anchor does.
inline constexpr float kKeptShare = 1e-2F;
/// The node term is the expensive one, so it is computed only for a shortlist of this many times
/// the pairs that are kept. In a row that is_settled(), the shortlist is just the pairs that are
/// kept.
inline constexpr Index kShortlistFactor = 4;
/// With weak evidence the node term is the most informative, so a row in which no entry has over
/// half of the mass gets this longer shortlist.
inline constexpr Index kWeakShortlistFactor = 32;
/// The products skip a pair of hubs whose degrees multiply to more than this, to avoid quadratic
/// work.
inline constexpr Offset kLongestDetour = 1'000'000;

/// Chooses each row's candidates, among the current ones and the pairs that the sparse products
/// reach, and writes their log(exp(gain) − 1) to `kernel`. Current candidates come first, in the
/// plan's order. In each row of the plan, the entries above kWalkedShare must come first.
void choose_candidates(const GainProblem& problem, const SparsePlan& plan,
                       const Buffer<float>& log_column_scales, const ShortRows& kernel,
                       const ConvergedRows* converged = nullptr);

/// In a large graph, weak evidence leaves nearly all of each row to the background, so that no
/// entry exceeds kWalkedShare. If the median row of `kernel` is like that, this scales all
/// candidates up until they hold half of it. It also drops the plan's own term, which would keep
/// the first, mostly wrong candidates in place. Returns whether it changed the weights.
bool adapt_to_weak_evidence(const ShortRows& kernel, GainWeights& weights);

/// Returns the work of choose_candidates(), assuming one entry above kWalkedShare in each row.
Work choose_candidates_work(const Shape& shape, Index width, Index attribute_width);

}  // namespace fastalign::sparse
