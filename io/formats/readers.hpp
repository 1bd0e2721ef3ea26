#pragma once

// The reader of each graph format, and how that format is recognised. Each adds remarks to the
// text.

#include "io/edges/edge_list.hpp"

namespace fastalign {

/// Fewer rows than this are like anything by chance, so a likeness gets only a warning.
inline constexpr size_t kLeastTellingRows = 8;

bool is_matrix_market(const Text& text);

/// A square matrix, in coordinate or array form. Nodes are labelled from 1.
EdgeList read_matrix_market_graph(Text& text, const TableFile& file);

/// A matrix of any shape and sign.
Attributes read_matrix_market_attributes(Text& text);

/// The same with every value as it is written, for a benchmark. Repeated entries add up.
SparseMatrix read_matrix_market_as_given(Text& text);

/// GraphML, GEXF or XGMML, as the root element says.
EdgeList read_graphml(Text& text, const TableFile& file);

bool is_gml(const Text& text);
EdgeList read_gml(Text& text, const TableFile& file);

bool is_json(const Text& text);
EdgeList read_node_link(Text& text, const TableFile& file);

bool is_pajek(const Text& text);
EdgeList read_pajek(Text& text, const TableFile& file);

/// Its counts, and each edge at both of its ends, are as good as a signature.
bool is_metis(const Text& text, const TableFile& file);
EdgeList read_metis(Text& text, const TableFile& file);

bool is_n_triples(const Text& text);
EdgeList read_n_triples(Text& text, const TableFile& file);

bool is_leda(const Text& text);
EdgeList read_leda(Text& text, const TableFile& file);

enum class Likeness { none, possible, certain };

/// SIF has no signature, but its second column may hold nothing but well-known relations.
Likeness sif_likeness(const Text& text, const TableOptions& options);
EdgeList read_sif(Text& text, const TableFile& file);

/// A table of numbers is certainly a matrix if it is square and unlike rows of edges.
Likeness matrix_likeness(const Text& text, const TableFile& file);
EdgeList read_matrix_text(Text& text, const TableFile& file);

/// An adjacency list has one line for a node, and its neighbours have lines too. It is never
/// certain where every line is also a valid edge.
Likeness adjacency_list_likeness(const Text& text, const TableFile& file);
/// Returns nothing unless it is networkx's form: a line "node count", and then "neighbour {data}"
/// that many times.
std::optional<EdgeList> read_multiline_adjacency(Text& text, const TableFile& file);
/// Whether every line begins as "node:" does.
bool has_node_colons(const Text& text);
EdgeList read_adjacency_list(Text& text, const TableFile& file);

}  // namespace fastalign
