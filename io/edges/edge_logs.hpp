#pragma once

// A log is an edge list with a row for each event, such as a message, and no weights. If both
// graphs are logs, an edge's weight is the number of its rows.

#include "pipeline/problem/problem.hpp"

#include <vector>

namespace fastalign {

/// True if the edges have no weights, and at least two in five repeat an earlier one in the same
/// direction. A file that lists each edge both ways, or a few twice by accident, is not a log.
bool is_log(const std::vector<Edge>& edges);

/// Builds a graph as make_graph() does, but sums the weights of a repeated edge.
Graph make_summed_graph(Index nodes, const std::vector<Edge>& edges);

inline constexpr const char* kLogsCounted =
    "both graphs repeat many edges and have no weights, so an edge's weight is the count of its "
    "rows";

}  // namespace fastalign
