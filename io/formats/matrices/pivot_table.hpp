#pragma once

#include "io/edges/edge_list.hpp"

namespace fastalign {

/// A matrix with row names and column names, which need not be the same.
struct PivotTable {
  Labels rows;
  Labels columns;
  std::vector<SparseEntry> entries;  ///< the non-zero entries
  /// The line number and error message for the first cell that is not a number, if there is one.
  std::pair<size_t, std::string> fault{};

  /// Throws an InputError if any cell was not a number.
  void require_numbers(const std::string& path) const;
};

/// Returns nothing unless the text is a pivot table with at least `least_columns` numeric columns.
std::optional<PivotTable> read_pivot_table(const Text& text, const TableFile& file,
                                           size_t least_columns);

/// Reads a graph from a pivot table whose rows and columns name different sets of nodes, and
/// returns nothing for any other text.
std::optional<EdgeList> read_pivoted_graph(Text& text, const TableFile& file);

}  // namespace fastalign
