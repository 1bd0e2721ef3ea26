#pragma once

// Detects tables of pairs whose columns are swapped. If both graphs number their nodes, a table
// that has graph 2 first still names valid pairs.

#include "io/tables/labels.hpp"
#include "io/tables/table.hpp"

#include <array>

namespace fastalign {

using GraphPaths = std::array<std::string, 2>;

/// True if the header names its two label columns after the graphs' files, with graph 2 first.
bool names_graph2_first(const Table& table, const GraphPaths& graphs);

/// Throws an InputError if the pairs conserve edges only when their two columns are swapped.
void refuse_swapped_pairs(const Problem& problem, const std::vector<NodePair>& pairs,
                          const std::array<Labels, 2>& labels, const TableFile& file);

}  // namespace fastalign
