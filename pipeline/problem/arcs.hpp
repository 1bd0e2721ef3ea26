#pragma once

// The directions and relations of edges: what a graph keeps of them, and which of them the model
// uses.

#include "pipeline/problem/problem.hpp"

#include <string_view>
#include <vector>

namespace fastalign {

inline constexpr std::array<std::string_view, 4> kEdgesNames{"auto", "undirected", "directed",
                                                             "typed"};

inline std::string_view name_of(Edges edges) { return kEdgesNames.at(static_cast<size_t>(edges)); }

/// Keeps the edges from which the graph's adjacency matrix was made as its arcs, unless they hold
/// nothing more than it does. `relations` is empty, or has one for each edge. A list that declares
/// nothing counts as directed if many of its edges go both ways and many do not.
void keep_arcs(Graph& graph, const std::vector<Edge>& edges, const std::vector<Index>& relations,
               Edges declared, Duplicates repeats = Duplicates::largest);

/// For relations that have no direction.
void add_reverse_arcs(Graph& graph);

/// What a matrix with those entries declares, if it is not symmetric. One triangle is a usual way
/// to store an undirected graph.
Edges declared_by_matrix(const std::vector<Edge>& entries);

/// Sorted, with each once, and none of weight zero.
std::vector<Arc> distinct(std::vector<Arc> arcs, Duplicates repeats = Duplicates::largest);

/// The distinct arcs that the model sees with directed or typed edges. Their relations count from 0
/// without gaps. A graph without arcs has each edge both ways.
std::vector<Arc> arcs_of(const Graph& graph, Edges edges);

Index relation_count(const std::vector<Arc>& arcs);

/// Settles Edges::automatic by what both graphs declare. Throws an InputError if typed edges are
/// asked of a graph that has no arcs.
Edges edges_to_use(const Problem& problem, Edges asked);

/// Whether both graphs have arcs, and neither is known to be undirected.
bool may_be_directed(const Problem& problem);

/// Throws an InputError unless each arc is an edge of the adjacency matrix.
void validate_arcs(const Graph& graph, int number);

/// The adjacency matrix, with values that are equal just where the weights and the arcs between two
/// nodes are. Colour refinement on it sees the kinds of edge.
SparseMatrix edge_signatures(const Graph& graph, Edges edges);

}  // namespace fastalign
