#pragma once

// An arc is an edge together with its direction and its type ("relation"). This file decides
// whether a graph keeps that information, and whether the alignment uses it.

#include "pipeline/problem/problem.hpp"

#include <string_view>
#include <vector>

namespace fastalign {

inline constexpr std::array<std::string_view, 4> kEdgesNames{"auto", "undirected", "directed",
                                                             "typed"};

inline std::string_view name_of(Edges edges) { return kEdgesNames.at(static_cast<size_t>(edges)); }

/// Stores the edge list, with its directions and edge types, in graph.arcs, unless the symmetric
/// adjacency matrix already says as much. `relations` is empty, or has each edge's type. If
/// `declared` is automatic, the list counts as directed when many of its edges appear in both
/// directions and many do not.
void keep_arcs(Graph& graph, const std::vector<Edge>& edges, const std::vector<Index>& relations,
               Edges declared, Duplicates repeats = Duplicates::largest);

/// Adds the reverse of each directed edge, for a graph whose edges have types but no direction.
void add_reverse_arcs(Graph& graph);

/// Returns `directed` if an asymmetric matrix has entries in both triangles, and otherwise
/// `automatic`, since one triangle is a usual way to store an undirected graph.
Edges declared_by_matrix(const std::vector<Edge>& entries);

/// Returns the arcs sorted, without repeats and without those of weight zero.
std::vector<Arc> distinct(std::vector<Arc> arcs, Duplicates repeats = Duplicates::largest);

/// Returns the graph's distinct directed edges, with their types numbered from 0 without gaps. If
/// the graph stores no directions, each of its edges appears in both directions.
std::vector<Arc> arcs_of(const Graph& graph, Edges edges);

Index relation_count(const std::vector<Arc>& arcs);

/// Returns whether to take the edges as undirected, directed or typed. If `asked` is automatic, the
/// choice follows what both graphs' sources declare. Throws an InputError if typed edges are asked
/// of a graph that stores neither directions nor types.
Edges edges_to_use(const Problem& problem, Edges asked);

/// Returns true if both graphs kept their edges' directions, and neither is known to be undirected.
bool may_be_directed(const Problem& problem);

/// Throws an InputError unless each arc is an edge of the adjacency matrix.
void validate_arcs(const Graph& graph, int number);

/// Returns the adjacency matrix with each value replaced by a hash of the weights, directions and
/// types of the edges between its two nodes. The search for indistinguishable nodes compares only
/// matrix values, so this lets it tell such edges apart.
SparseMatrix edge_signatures(const Graph& graph, Edges edges);

}  // namespace fastalign
