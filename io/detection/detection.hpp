#pragma once

// Detects the format of text that has no signature. Such text may be an edge list, or one of
// several formats that resemble one.

#include "io/edges/edge_rows.hpp"
#include "io/formats/readers.hpp"

#include <cmath>

namespace fastalign {

/// Detects the format by an ordered list of rules, with an edge list as the fallback, and parses
/// the text. If several interpretations are plausible, throws an InputError that names the flag for
/// each.
EdgeList read_unmarked_text(Text& text, const TableFile& file);

/// Reads a table in a well-known layout, such as BioGRID's or KONECT's. Returns nothing for others.
std::optional<EdgeList> read_known_layout(Text& text, const TableFile& file);

/// The sets of columns, numbered from 1, that may hold an edge's two nodes and perhaps its weight.
struct ColumnSurvey {
  std::vector<std::vector<std::string>> choices;  ///< the sets of columns, likeliest first
  bool triples = false;       ///< true if the rows are just 'head relation tail', in words
  bool ends_in_nodes = true;  ///< true if the last column may hold nodes, as in SIF
  bool ragged = true;         ///< true if the rows differ in width
};

/// Guesses which columns hold nodes, from the values that the sample's columns have in common.
ColumnSurvey survey_columns(const TableLayout& layout);

/// Returns the unweighted graph that two columns of the sample give. Columns are counted from 0.
EdgeList edges_in_columns(const TableLayout& layout, size_t from, size_t to);

/// Returns advice for a table that does not parse as an edge list. It lists the flags that would
/// make the sample a plausible graph.
std::string advice_on_shape(const Text& text, const TableFile& file, const TableLayout& layout);

// The declarations below check that the rows which were read form a plausible graph.

inline bool is_count(double value) {
  return value >= 0 && value < 1e15 && value == std::floor(value);
}

/// Removes a first row that gives the counts of nodes and edges, such as "n m" or "n n m". Throws
/// an InputError if that row could equally be an edge.
void settle_counts(EdgeRows& rows, Text& text, const TableFile& file);

enum class ThirdColumnHolds { weights, tails };

/// Decides whether the third column holds weights or the tails of triples. Throws an InputError if
/// it probably holds nodes but the rows are not certainly triples, and warns if it may hold nodes.
ThirdColumnHolds settle_third_column(EdgeRows& rows, const TableFile& file);

/// Returns a reason to suspect that the labels are not really nodes, or an empty string.
std::string why_nodes_are_implausible(const EdgeList& list);

size_t count_self_loops(const EdgeList& list);

/// Adds warnings to `list.doubts` if the merged graph suggests that the file was misread.
void add_ambiguities(EdgeList& list, const Graph& graph, const TableFile& file);

}  // namespace fastalign
