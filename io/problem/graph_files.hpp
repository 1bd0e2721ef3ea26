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
  std::string advice;  ///< how to get other labels, where the file may hold others
  /// If the file is a log, these are its rows, to be counted should the other file be one too.
  std::vector<Edge> log_rows{};
};

/// Without a node list, nodes come in order of first appearance, and one that only the attributes
/// name is an isolated node. Bad input is an InputError that names the file, line and cause.
LoadedGraph read_graph(const GraphFiles& files, Notes& notes);

}  // namespace fastalign
