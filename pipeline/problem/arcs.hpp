#pragma once

// This file decides which directions and relations of edges a graph keeps, and which of them the
// model uses. An arc is an edge with its direction and relation.

#include "pipeline/problem/problem.hpp"

#include <string_view>
#include <vector>

namespace fastalign {

inline constexpr std::array<std::string_view, 4> kEdgesNames{"auto", "undirected", "directed",
                                                             "typed"};

inline std::string_view name_of(Edges edges) { return kEdgesNames.at(static_cast<size_t>(edges)); }

/// Stores the edges from which the adjacency matrix was made, with their directions, in graph.arcs,
/// unless they add nothing to that matrix. `relations` is empty, or has one for each edge. If
/// `declared` is automatic, the list counts as directed when many of its edges go both ways and
/// many do not.
void keep_arcs(Graph& graph, const std::vector<Edge>& edges, const std::vector<Index>& relations,
               Edges declared, Duplicates repeats = Duplicates::largest);

/// Adds the reverse of each arc, for relations that have no direction.
void add_reverse_arcs(Graph& graph);

/// Returns `directed` if an asymmetric matrix has entries in both triangles, and otherwise
/// `automatic`, since one triangle is a usual way to store an undirected graph.
Edges declared_by_matrix(const std::vector<Edge>& entries);

/// Returns the arcs sorted, without repeats and without those of weight zero.
std::vector<Arc> distinct(std::vector<Arc> arcs, Duplicates repeats = Duplicates::largest);

/// Returns the distinct arcs that the model sees with directed or typed edges. Their relations are
/// numbered from 0 without gaps. For a graph without arcs, each edge appears in both directions.
std::vector<Arc> arcs_of(const Graph& graph, Edges edges);

Index relation_count(const std::vector<Arc>& arcs);

/// Resolves Edges::automatic from what both graphs declare. Throws an InputError if typed edges are
/// asked of a graph that has no arcs.
Edges edges_to_use(const Problem& problem, Edges asked);

/// Returns true if both graphs have arcs, and neither is known to be undirected.
bool may_be_directed(const Problem& problem);

/// Throws an InputError unless each arc is an edge of the adjacency matrix.
void validate_arcs(const Graph& graph, int number);

/// Returns the adjacency matrix with each value replaced by a hash of the weights, directions and
/// relations between its two nodes, so that colour refinement on it tells such edges apart.
SparseMatrix edge_signatures(const Graph& graph, Edges edges);

}  // namespace fastalign
