#pragma once

// This file finds twins, which are nodes that no edge, attribute, anchor or prior score tells
// apart.

#include "pipeline/problem/problem.hpp"

#include <array>
#include <cstdint>
#include <vector>

namespace fastalign {

/// Returns the prior similarity scores divided by the largest, with a row for each node of graph 1.
/// The matrix has no rows unless some score is positive.
SparseMatrix relative_prior(const Problem& problem);

/// Returns the initial node labels for colour refinement (the Weisfeiler-Leman test). Two nodes
/// share a label if neither is an anchor and their attributes and prior similarity scores are
/// equal. `attributes` has rows of unit length, and `prior` has a row for each node, or no rows.
std::vector<std::uint64_t> first_colours(const SparseMatrix& attributes,
                                         const std::vector<Index>& anchors,
                                         const SparseMatrix& prior);

/// Groups indistinguishable nodes by colour refinement (the Weisfeiler-Leman test), and returns
/// each node's group number. `edges` says whether the directions and types of edges are compared
/// too.
std::vector<Index> twin_classes(const Graph& graph, Edges edges,
                                std::vector<std::uint64_t> colours);

/// Finds the indistinguishable nodes of both graphs, taking the edges as undirected, directed or
/// typed according to `edges`. The problem must have passed validate().
std::array<Twins, 2> twins_of_valid(const Problem& problem, Edges edges);

}  // namespace fastalign
