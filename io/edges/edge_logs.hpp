#pragma once

// A log has a row for each event, such as a message, and no weights. Where both graphs are logs,
// the count of an edge's rows is its weight.

#include "pipeline/problem/problem.hpp"

#include <vector>

namespace fastalign {

/// Whether the edges have no weights, and at least two in five repeat an earlier one in the same
/// direction. A file that lists each edge both ways, or a few twice by accident, is no log.
bool is_log(const std::vector<Edge>& edges);

/// As make_graph(), but the weights of an edge that is given several times are added.
Graph make_summed_graph(Index nodes, const std::vector<Edge>& edges);

inline constexpr const char* kLogsCounted =
    "both graphs repeat many edges and have no weights, so an edge's weight is the count of its "
    "rows";

}  // namespace fastalign
