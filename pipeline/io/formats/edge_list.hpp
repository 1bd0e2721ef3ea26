#pragma once

#include <fastalign/pipeline/io/tables/table_options.hpp>
#include <fastalign/pipeline/io/text/labels.hpp>
#include <fastalign/pipeline/io/text/text.hpp>
#include <fastalign/pipeline/problem/problem.hpp>

#include <vector>

namespace fastalign {

/// A graph as its file gives it, before repeated edges are merged.
struct EdgeList {
  Labels labels;
  std::vector<Edge> edges;
  std::vector<size_t> first_line;  ///< of each node; empty if the format declares its nodes
  bool declares_nodes = false;     ///< all of them, in an order of the file's own
  std::string advice;              ///< how to get other labels, where the file may hold others
  std::vector<std::string>
      doubts{};               ///< reasons to think that this is not the graph that was meant
  std::string weight_name{};  ///< of the column or key, if the file names it
  std::vector<size_t> missing_weights{};  ///< the places of the edges that have no weight
};

/// Every reader's remark on a file that says its edges are directed.
inline constexpr std::string_view kDirectionsIgnored = "directions ignored";

// Each adds its remarks to the text.

/// In the format that the options name, else the one that the content shows, or failing that the
/// file's name.
EdgeList read_edge_list(Text& text, const TableFile& file);

/// The same for the file itself, which may also be binary. `text` becomes its path and remarks.
EdgeList read_edge_file(const TableFile& file, Text& text);

/// As rows of edges, whatever else they may look like.
EdgeList read_edge_table(Text& text, const TableFile& file);

bool is_matrix_market(const Text& text);

/// A square matrix, in coordinate or array form. Nodes are labelled from 1.
EdgeList read_matrix_market(Text& text);
EdgeList read_matrix_market_graph(Text& text, const TableFile& file);

/// A matrix of any shape and sign.
Attributes read_matrix_market_attributes(Text& text);

/// GraphML, GEXF or XGMML, as the root element says.
EdgeList read_graphml(Text& text, const TableFile& file);

bool is_gml(const Text& text);
EdgeList read_gml(Text& text, const TableFile& file);

bool is_json(const Text& text);
EdgeList read_node_link(Text& text, const TableFile& file);

bool is_pajek(const Text& text);
EdgeList read_pajek(Text& text, const TableFile& file);

EdgeList read_metis(Text& text, const TableFile& file);

bool is_leda(const Text& text);
EdgeList read_leda(Text& text, const TableFile& file);

enum class Likeness { none, possible, certain };

/// SIF has no signature, but its second column may hold nothing but well-known relations.
Likeness sif_likeness(const Text& text, const TableOptions& options);
EdgeList read_sif(Text& text, const TableFile& file);

/// A table of numbers is certainly a matrix if it is square and unlike rows of edges.
Likeness matrix_likeness(const Text& text, const TableFile& file);
EdgeList read_matrix_text(Text& text, const TableFile& file);

/// An adjacency list has one line for a node, and its neighbours have lines too.
Likeness adjacency_list_likeness(const Text& text, const TableFile& file);
/// Whether every line begins as "node:" does.
bool has_node_colons(const Text& text);
EdgeList read_adjacency_list(Text& text, const TableFile& file);

/// Says what became of the edges that were given.
void describe_edges(const std::vector<Edge>& given, const Graph& graph, Text& text);

}  // namespace fastalign
