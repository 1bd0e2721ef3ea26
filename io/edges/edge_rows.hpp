#pragma once

#include "io/edges/edge_list.hpp"
#include "io/tables/table.hpp"

namespace fastalign {

/// The edges read from a table, with the facts about its rows that help to detect a misread file.
struct EdgeRows {
  EdgeList list;
  bool has_header = false;
  size_t first_line = 0;
  size_t weighted = 0;  ///< the number of rows that have a weight
  bool first_is_weighted = false;
};

/// Reads the table's edges. `missing` marks an absent value: a row that has it as a label is
/// skipped, and a row that has it as a weight gets no weight.
EdgeRows read_edge_rows(Table& table, Text& text, std::string_view missing = {});

/// True if some delimiter makes the first rows of the text parse as edges, apart from any header.
bool begins_with_edges(const Text& text, const TableOptions& options);

/// Returns the weight in a networkx dictionary, such as the 2.5 in {'weight': 2.5} or {'weight':
/// np.float64(2.5)}. Returns an empty string if there is none.
std::string_view weight_in_dictionary(std::string_view dictionary);

}  // namespace fastalign
