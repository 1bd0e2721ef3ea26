#pragma once

#include "io/files.hpp"
#include "io/problem/attribute_columns.hpp"
#include "pipeline/problem/problem.hpp"
#include "support/text/input.hpp"

#include <string>
#include <vector>

namespace fastalign {

struct LoadedGraph {
  Graph graph;
  AttributeColumns columns;
  std::string advice;  ///< a hint for "unknown node" errors, such as a flag to pass
  /// The file's rows, kept only if it is unweighted and repeats many edges, as a log of messages
  /// does. If both graphs' files are like that, an edge's weight becomes the number of its rows.
  std::vector<Edge> log_rows{};
};

/// Reads one graph with its node list and attributes. Without a node list, nodes come in order of
/// first appearance, and one that only the attributes name is an isolated node. Bad input is an
/// InputError that names the file, line and cause.
LoadedGraph read_graph(const GraphFiles& files, Notes& notes);

}  // namespace fastalign
