#pragma once

// Text with no signature may be rows of edges, or one of several things that pass for them.

#include "io/edges/edge_rows.hpp"
#include "io/formats/readers.hpp"

#include <cmath>

namespace fastalign {

/// Applies one ordered list of rules, whose last is an edge list, and parses the text once. Throws
/// an InputError that names the flag for each reading, where several are plausible.
EdgeList read_unmarked_text(Text& text, const TableFile& file);

/// Returns nothing unless the table has a well-known layout.
std::optional<EdgeList> read_known_layout(Text& text, const TableFile& file);

/// Lists of columns, from 1, that may hold an edge's two nodes and perhaps its weight.
struct ColumnSurvey {
  std::vector<std::vector<std::string>> choices;  ///< the likeliest first
  bool triples = false;       ///< the rows are 'head relation tail' in words, and nothing else
  bool ends_in_nodes = true;  ///< the last column may hold nodes, as that of SIF does
  bool ragged = true;         ///< rows differ in width
};

/// Goes by which columns of the sample share their values.
ColumnSurvey survey_columns(const TableLayout& layout);

/// The graph that two columns of the sample give, counted from 0, without weights.
EdgeList edges_in_columns(const TableLayout& layout, size_t from, size_t to);

/// For a table that is no edge list as it stands, the flags under which its sample is a plausible
/// graph.
std::string advice_on_shape(const Text& text, const TableFile& file, const TableLayout& layout);

// The rest check that the rows which were read are plausible.

inline constexpr size_t kLeastDoubtedRows = 3;

inline bool is_count(double value) {
  return value >= 0 && value < 1e15 && value == std::floor(value);
}

/// Takes a first line such as "n m" or "n n m" out of the rows. Throws an InputError if it may as
/// well be an edge.
void settle_counts(EdgeRows& rows, Text& text, const TableFile& file);

enum class ThirdColumnHolds { weights, tails };

/// Throws an InputError if the weights are likely to be nodes but the rows are not surely triples,
/// and warns if they may be nodes.
ThirdColumnHolds settle_third_column(EdgeRows& rows, const TableFile& file);

/// Why the nodes may be something else than nodes. Empty if nothing suggests that.
std::string doubt_about_nodes(const EdgeList& list);

size_t count_self_loops(const EdgeList& list);

/// Adds to the list's doubts, now that its edges have been merged into the graph.
void add_doubts(EdgeList& list, const Graph& graph, const TableFile& file);

}  // namespace fastalign
