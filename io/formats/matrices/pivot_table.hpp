#pragma once

#include "io/edges/edge_list.hpp"

namespace fastalign {

/// A matrix with names along its top and down its side, which need not be the same.
struct PivotTable {
  Labels rows;
  Labels columns;
  std::vector<SparseEntry> entries;  ///< Those that are not zero.
};

/// Returns nothing unless the text is such a matrix, with at least `least_columns` of numbers.
std::optional<PivotTable> read_pivot_table(const Text& text, const TableFile& file,
                                           size_t least_columns);

/// Reads a graph from a pivot table whose rows and columns name different sets of nodes, and
/// returns nothing for any other text.
std::optional<EdgeList> read_pivoted_graph(Text& text, const TableFile& file);

}  // namespace fastalign
