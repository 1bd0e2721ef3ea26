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

/// Builds an extra cost term, which makes two nodes cheaper to match if their edges agree in
/// direction and type. Returns nothing if the edges are undirected or the term's weight is zero.
/// `rows1` and `rows2` map nodes to the plan's rows and columns; an empty list is the identity.
std::optional<RelationTerm> relation_term(const ModelInput& input, const Parameters& parameters,
                                          const std::vector<Index>& rows1 = {},
                                          const std::vector<Index>& rows2 = {});

/// Recomputes cost.bonus, the amount subtracted from the cost of each pair of nodes whose edges
/// agree in direction and type. Edges are compared through the likely matches in the current
/// `plan`, or through the anchors if `plan` is null.
void update_bonus(RelationTerm& term, const Side& side1, const Side& side2, const DenseMatrix* plan,
                  TransportCost& cost);

/// Returns the likely matches of a sparse plan: its stored entries, multiplied by max(n1, n2), that
/// exceed the threshold kHeldShare. If `plan` is null, it returns a 1 for each anchor.
SparseMatrix sparse_shares(const ModelInput& input, const SparsePlan* plan);

}  // namespace fastalign
