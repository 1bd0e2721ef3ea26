#pragma once

#include "kernels/solvers/relations/relation_term.hpp"
#include "kernels/solvers/sparse/attributes.hpp"
#include "kernels/solvers/sparse/links.hpp"
#include "kernels/solvers/sparse/positions.hpp"
#include "kernels/solvers/sparse/resting_rows.hpp"

#include <vector>

namespace fastalign::sparse {

/// One graph, with all that does not depend on the plan.
struct Nodes {
  Links links;
  Positions positions;  ///< R, with rows of unit length
  AttributeRows attributes;
};

/// Sets W = exp(−Y Yᵀ) in the links, where Y is X if there are attributes, and otherwise R.
void weigh_edges(const Nodes& nodes);

Work weigh_edges_work(Index nodes, Offset links, Index attribute_width);

/// The terms of a gain, each over ε, for a plan whose entries are shares of their rows.
struct GainWeights {
  float unrelated = 0;     ///< the cost of an unrelated pair, from which the next two are taken
  float position = 0;      ///< of exp(−R1 R2ᵀ)
  float attribute = 0;     ///< of exp(−X1 X2ᵀ)
  float anchor = 0;        ///< an anchor's gain, in place of those two
  float edge = 0;          ///< of W1 E W2ᵀ
  float neighbour = 0;     ///< of log(1 + P1ᵀ E P2 ÷ the same of the background)
  float plan = 0;          ///< of log(1 + E ÷ the background)
  float floor = 0;         ///< τ, which is added to both backgrounds
  float prior = 0;         ///< of B ÷ max B
  float log_emphasis = 0;  ///< This is positive for weak evidence: see adapt_to_weak_evidence().
};

struct GainProblem {
  const Nodes& first;
  const Nodes& second;
  const std::vector<Index>& partner;  ///< of each node of graph 1 in an anchor, else -1
  GainWeights weights;
  const SparseMatrix* prior = nullptr;      ///< B ÷ max B, if there is one
  const RelationTerm* relations = nullptr;  ///< with its weight over ε, if there is one
};

/// An entry of E with over this share of its row is walked through.
inline constexpr float kWalkedShare = 3e-3F;
/// One with over this share stays a candidate, as an anchor does.
inline constexpr float kKeptShare = 1e-2F;
/// The node term, which is the dear one, is computed for this many times the pairs that are kept.
/// In a settled row it is computed for those alone.
inline constexpr Index kShortlistFactor = 4;
/// With weak evidence the N term says most, so a row that no entry holds half of has a longer list.
inline constexpr Index kWeakShortlistFactor = 32;
/// The walk skips a pair of hubs whose degrees have a larger product, which would be quadratic.
inline constexpr Offset kLongestDetour = 1'000'000;

/// Chooses each row's candidates, among the present ones and the pairs that a walk reaches, and
/// writes their log(exp(gain) − 1) to `kernel`. Present ones come first, in the plan's order. In
/// each row of the plan, the entries that are walked through must come first.
void choose_candidates(const GainProblem& problem, const SparsePlan& plan,
                       const Buffer<float>& log_column_scales, const ShortRows& kernel,
                       const RestingRows* resting = nullptr);

/// In a large graph, weak evidence leaves nearly all of each row to the background, so that no
/// entry is walked through. If the median row of `kernel` is like that, this scales all candidates
/// up until they hold half of it. It also drops the plan's own term, which would keep the first,
/// mostly wrong candidates in place. Returns whether it changed the weights.
bool adapt_to_weak_evidence(const ShortRows& kernel, GainWeights& weights);

/// For a plan with one entry in each row that is walked through.
Work choose_candidates_work(const Shape& shape, Index width, Index attribute_width);

}  // namespace fastalign::sparse
