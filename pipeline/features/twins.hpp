#pragma once

// What tells nodes apart: edges, attributes, anchors and prior scores.

#include "pipeline/problem/problem.hpp"

#include <array>
#include <cstdint>
#include <vector>

namespace fastalign {

/// B ÷ max B, with a row for each node of graph 1. It has no rows unless some score is positive.
SparseMatrix relative_prior(const Problem& problem);

/// What twin_classes() starts from, to find the classes of docs/model.md. `attributes` have rows of
/// unit length, and `prior` has a row for each node of this graph, or none.
std::vector<std::uint64_t> first_colours(const SparseMatrix& attributes,
                                         const std::vector<Index>& anchors,
                                         const SparseMatrix& prior);

/// Colour refinement that sees the kinds of edge, where those count.
std::vector<Index> twin_classes(const Graph& graph, Edges edges,
                                std::vector<std::uint64_t> colours);

/// The same as find_twins(), for a problem that has passed validate(), and for those edges.
std::array<Twins, 2> twins_of_valid(const Problem& problem, Edges edges);

}  // namespace fastalign
