#pragma once

// This file finds twins, which are nodes that no edge, attribute, anchor or prior score tells
// apart.

#include "pipeline/problem/problem.hpp"

#include <array>
#include <cstdint>
#include <vector>

namespace fastalign {

/// Returns the prior scores B ÷ max B, with a row for each node of graph 1. The matrix has no rows
/// unless some score is positive.
SparseMatrix relative_prior(const Problem& problem);

/// Returns the initial colours from which twin_classes() finds the classes of docs/model.md.
/// `attributes` has rows of unit length, and `prior` has a row for each node of this graph, or
/// none.
std::vector<std::uint64_t> first_colours(const SparseMatrix& attributes,
                                         const std::vector<Index>& anchors,
                                         const SparseMatrix& prior);

/// Returns each node's class by colour refinement, which also compares the directions and relations
/// of edges if `edges` says that they count.
std::vector<Index> twin_classes(const Graph& graph, Edges edges,
                                std::vector<std::uint64_t> colours);

/// Works like find_twins(), but takes the kind of edges and assumes that validate() has passed.
std::array<Twins, 2> twins_of_valid(const Problem& problem, Edges edges);

}  // namespace fastalign
