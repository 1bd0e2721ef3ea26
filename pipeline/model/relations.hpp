#pragma once

// The relation term, as each solver gives it its graphs and its plan.

#include "kernels/data/sparse_plan.hpp"
#include "kernels/operations/transport.hpp"
#include "kernels/solvers/relations/relation_term.hpp"
#include "pipeline/model/model_input.hpp"
#include "pipeline/model/side.hpp"
#include "pipeline/settings/parameters.hpp"

#include <optional>

namespace fastalign {

/// Between those rows of the two graphs' nodes, where an empty list gives each node its own. There
/// is none for undirected edges.
std::optional<RelationTerm> relation_term(const ModelInput& input, const Parameters& parameters,
                                          const std::vector<Index>& rows1 = {},
                                          const std::vector<Index>& rows2 = {});

/// Sets the term as the cost's bonus, from the anchors if `plan` is null.
void update_bonus(RelationTerm& term, const Side& side1, const Side& side2, const DenseMatrix* plan,
                  TransportCost& cost);

/// Z for the sparse plan: the anchors if `plan` is null, and else its candidates.
SparseMatrix sparse_shares(const ModelInput& input, const SparsePlan* plan);

}  // namespace fastalign
