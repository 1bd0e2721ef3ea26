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
  /// If the file is an event log, these are its rows. They are counted into weights if the other
  /// graph's file is a log too.
  std::vector<Edge> log_rows{};
};

/// Without a node list, nodes come in order of first appearance, and one that only the attributes
/// name is an isolated node. Bad input is an InputError that names the file, line and cause.
LoadedGraph read_graph(const GraphFiles& files, Notes& notes);

}  // namespace fastalign
