#pragma once

// Detects the format of a graph file that has no identifying first line or keyword. Such a file may
// be an edge list, or one of several formats that resemble one.

#include "io/edges/edge_rows.hpp"
#include "io/formats/readers.hpp"

#include <cmath>

namespace fastalign {

/// Detects the format by an ordered list of rules, with an edge list as the fallback, and parses
/// the text. If several interpretations are plausible, throws an InputError that names the flag for
/// each.
EdgeList read_unmarked_text(Text& text, const TableFile& file);

/// Reads an edge table in the layout of a well-known source, such as the BioGRID database or the
/// KONECT network collection. Returns nothing for any other text.
std::optional<EdgeList> read_known_layout(Text& text, const TableFile& file);

/// The sets of columns, numbered from 1, that may hold an edge's two nodes and perhaps its weight.
struct ColumnSurvey {
  /// The candidate sets of columns for an edge's nodes and weight, likeliest first.
  std::vector<std::vector<std::string>> choices;
  /// True if each row is a knowledge-graph triple: a node, a non-numeric edge type and a node.
  bool triples = false;
  /// True if the last column may hold nodes, as in rows of 'source edge-type target...'.
  bool ends_in_nodes = true;
  bool ragged = true;  ///< true if the rows differ in width
};

/// Guesses which columns hold nodes, from the values that columns share in the table's first rows.
ColumnSurvey survey_columns(const TableLayout& layout);

/// Returns the unweighted edges from column `from` to column `to`, counted from 0, in the table's
/// first rows.
EdgeList edges_in_columns(const TableLayout& layout, size_t from, size_t to);

/// Returns the end of the error message for a table that does not parse as an edge list. It lists
/// the flags under which the table's first rows would give a plausible graph.
std::string advice_on_shape(const Text& text, const TableFile& file, const TableLayout& layout);

inline bool is_count(double value) {
  return value >= 0 && value < 1e15 && value == std::floor(value);
}

/// Removes a first row that gives the counts of nodes and edges, such as "n m" or "n n m". Throws
/// an InputError if that row could equally be an edge.
void settle_counts(EdgeRows& rows, Text& text, const TableFile& file);

enum class ThirdColumnHolds { weights, tails };

/// Decides whether a table of three columns is 'source target weight', or knowledge-graph triples
/// of 'head relation tail' (source, edge type, target). In doubt, it warns if the third column
/// might hold nodes, and throws an InputError if it probably does.
ThirdColumnHolds settle_third_column(EdgeRows& rows, const TableFile& file);

/// Returns a reason to suspect that cells such as weights were misread as nodes, or an empty
/// string.
std::string why_nodes_are_implausible(const EdgeList& list);

size_t count_self_loops(const EdgeList& list);

/// Adds warnings to `list.ambiguities` if the graph suggests that its file was misread, as when
/// most edges are self-loops. `graph` is `list` with its repeated edges merged.
void add_ambiguities(EdgeList& list, const Graph& graph, const TableFile& file);

}  // namespace fastalign
