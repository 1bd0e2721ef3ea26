#pragma once

#include "io/edges/edge_list.hpp"
#include "io/tables/table.hpp"

namespace fastalign {

/// Rows of edges, and how they were laid out.
struct EdgeRows {
  EdgeList list;
  bool has_header = false;
  size_t first_line = 0;
  size_t weighted = 0;  ///< rows that have a third number
  bool first_is_weighted = false;
};

/// A row with `missing` for a label is left out, and one with that for its weight has none.
EdgeRows read_edge_rows(Table& table, Text& text, std::string_view missing = {});

/// Whether the first rows of the text are edges under some delimiter, but perhaps for a header.
bool begins_with_edges(const Text& text, const TableOptions& options);

/// The 2.5 of networkx's {'weight': 2.5} or {'weight': np.float64(2.5)}. Empty if it has none.
std::string_view weight_in_dictionary(std::string_view dictionary);

}  // namespace fastalign
