#pragma once

// This file connects each solver's graphs and plan to the cost term for directed and typed edges.

#include "kernels/data/sparse_plan.hpp"
#include "kernels/operations/transport.hpp"
#include "kernels/solvers/relations/relation_term.hpp"
#include "pipeline/model/model_input.hpp"
#include "pipeline/model/side.hpp"
#include "pipeline/settings/parameters.hpp"

#include <optional>

namespace fastalign {

/// Builds the cost term that rewards edges of matching direction and relation, or returns nothing
/// for undirected edges or a zero weight. `rows1` and `rows2` give each node's row, and an empty
/// list gives each node its own.
std::optional<RelationTerm> relation_term(const ModelInput& input, const Parameters& parameters,
                                          const std::vector<Index>& rows1 = {},
                                          const std::vector<Index>& rows2 = {});

/// Evaluates the reward for matching directions and relations on `plan`, or on the anchors if that
/// is null, and stores it in cost.bonus.
void update_bonus(RelationTerm& term, const Side& side1, const Side& side2, const DenseMatrix* plan,
                  TransportCost& cost);

/// Returns the sparse plan's entries above kHeldShare, after scaling by the larger node count. If
/// `plan` is null, it returns a 1 for each anchor.
SparseMatrix sparse_shares(const ModelInput& input, const SparsePlan* plan);

}  // namespace fastalign
