#pragma once

#include "io/files.hpp"
#include "io/tables/labels.hpp"
#include "pipeline/problem/problem.hpp"
#include "support/text/text.hpp"

#include <vector>

namespace fastalign {

/// A graph file with fewer rows than this is not checked for signs that it was misread.
inline constexpr size_t kLeastCheckedRows = 3;

/// A graph as its file gives it, before repeated edges are merged.
struct EdgeList {
  Labels labels;
  std::vector<Edge> edges;
  /// The line on which each node first occurs. It is empty if the file declares its nodes.
  std::vector<size_t> first_line;
  bool declares_nodes = false;  ///< true if the file lists all nodes, in its own order
  std::string advice;           ///< a hint for "unknown node" errors, such as a flag to pass
  std::vector<std::string> ambiguities{};  ///< warnings that the file may have been misread
  std::string weight_name{};               ///< the file's name for its edge weights, if any
  std::vector<size_t> missing_weights{};   ///< the indices of the edges that have no weight
  Edges declared = Edges::automatic;
  bool is_symmetric = false;  ///< true if `edges` is one triangle of a symmetric matrix
  Labels relation_names{};
  std::vector<Index> relations{};  ///< each edge's type; empty if the edges have no types

  /// Marks the edges as directed, or as typed if the file names more than one edge type (relation).
  void declare_directed() { declared = relation_names.size() > 1 ? Edges::typed : Edges::directed; }
};

/// Adds to `text.remarks`, for the user, the counts of edges, of self-loops, and of the edges that
/// were merged or dropped.
void describe_edges(const std::vector<Edge>& given, const Graph& graph, Text& text);

}  // namespace fastalign
