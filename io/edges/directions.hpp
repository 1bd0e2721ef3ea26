#pragma once

#include "io/files.hpp"
#include "pipeline/problem/problem.hpp"
#include "support/text/input.hpp"
#include "support/text/text.hpp"

#include <vector>

namespace fastalign {

/// Adds a warning if some of the `given` edges go one way, and the file is directed: its reader has
/// remarked "directions ignored", or many of its other edges are given both ways.
void warn_of_directions(const std::vector<Edge>& given, const Graph& graph, const Text& text,
                        Notes& notes);

}  // namespace fastalign
