#pragma once

#include <fastalign/pipeline/io/problem/attribute_columns.hpp>
#include <fastalign/pipeline/io/tables/table_options.hpp>
#include <fastalign/pipeline/io/text/input.hpp>
#include <fastalign/pipeline/problem/problem.hpp>

#include <string>
#include <vector>

namespace fastalign {

/// An empty path means no such file.
struct GraphFiles {
  TableFile edges;  ///< in any Format
  TableFile nodes;  ///< all nodes, in the order that they are to have
  TableFile attributes;
};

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
