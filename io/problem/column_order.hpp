#pragma once

// Detects tables of node pairs whose two columns are swapped. If both graphs number their nodes,
// such a table still names valid nodes, so nothing else would catch the mistake.

#include "io/tables/labels.hpp"
#include "io/tables/table.hpp"

#include <array>

namespace fastalign {

using GraphPaths = std::array<std::string, 2>;

/// True if the header names its two label columns after the graphs' files, with graph 2 first.
bool names_graph2_first(const Table& table, const GraphPaths& graphs);

/// Throws an InputError if the file seems to list graph 2's node first in each pair. The evidence
/// is that the pairs map edges onto edges far more often than chance only after a swap.
void refuse_swapped_pairs(const Problem& problem, const std::vector<NodePair>& pairs,
                          const std::array<Labels, 2>& labels, const TableFile& file);

}  // namespace fastalign
