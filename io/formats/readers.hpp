#pragma once

// Declares the reader of each graph format, and the test that recognises the format. Each reader
// adds notes for the user, such as the format's name, to `text.remarks`.

#include "io/edges/edge_list.hpp"

namespace fastalign {

/// With fewer rows than this, a file can resemble another format by chance, so a resemblance causes
/// only a warning.
inline constexpr size_t kLeastTellingRows = 8;

bool is_matrix_market(const Text& text);

/// Reads a square matrix in coordinate or array form. Nodes are labelled from 1.
EdgeList read_matrix_market_graph(Text& text, const TableFile& file);

/// Reads a matrix of any shape, whose values may be negative.
Attributes read_matrix_market_attributes(Text& text);

/// Reads a sparse matrix of any shape with its values unchanged, stored zeros included, as a
/// benchmark needs. Duplicate entries are summed.
SparseMatrix read_matrix_market_as_given(Text& text);

/// Reads GraphML, GEXF or XGMML, depending on the root element.
EdgeList read_graphml(Text& text, const TableFile& file);

bool is_gml(const Text& text);
EdgeList read_gml(Text& text, const TableFile& file);

bool is_json(const Text& text);
EdgeList read_node_link(Text& text, const TableFile& file);

bool is_pajek(const Text& text);
EdgeList read_pajek(Text& text, const TableFile& file);

/// METIS has no signature, so this checks that the counts on the first line are right and that each
/// edge is listed at both of its ends.
bool is_metis(const Text& text, const TableFile& file);
EdgeList read_metis(Text& text, const TableFile& file);

bool is_n_triples(const Text& text);
EdgeList read_n_triples(Text& text, const TableFile& file);

bool is_leda(const Text& text);
EdgeList read_leda(Text& text, const TableFile& file);

/// How strongly a file resembles a format that has no signature to identify it.
enum class Likeness { none, possible, certain };

/// Rates how likely the text is to be Cytoscape's SIF, with lines of 'source relation target...'.
/// SIF has no signature, so the result is `certain` only if the second column holds nothing but
/// well-known relations, such as pp.
Likeness sif_likeness(const Text& text, const TableOptions& options);
EdgeList read_sif(Text& text, const TableFile& file);

/// Rates how likely the text is to be an adjacency matrix. The result is `certain` for a square
/// table of numbers whose rows do not look like edges.
Likeness matrix_likeness(const Text& text, const TableFile& file);
EdgeList read_matrix_text(Text& text, const TableFile& file);

/// Rates how likely the text is to be an adjacency list, with one line for each node, including the
/// nodes that appear as neighbours. The result is never `certain` if every line is also a valid
/// edge.
Likeness adjacency_list_likeness(const Text& text, const TableFile& file);
/// Reads networkx's multiline adjacency list, in which a line "node count" is followed by that many
/// lines "neighbour {data}". Returns nothing for any other text.
std::optional<EdgeList> read_multiline_adjacency(Text& text, const TableFile& file);
/// True if each of the first lines begins with a label and a colon, as in "node:".
bool has_node_colons(const Text& text);
EdgeList read_adjacency_list(Text& text, const TableFile& file);

}  // namespace fastalign
