#pragma once

#include "io/files.hpp"
#include "io/tables/labels.hpp"
#include "pipeline/problem/problem.hpp"
#include "support/text/text.hpp"

#include <vector>

namespace fastalign {

/// A graph as its file gives it, before repeated edges are merged.
struct EdgeList {
  Labels labels;
  std::vector<Edge> edges;
  std::vector<size_t> first_line;  ///< of each node; empty if the format declares its nodes
  bool declares_nodes = false;     ///< all of them, in an order of the file's own
  std::string advice;              ///< how to get other labels, where the file may hold others
  std::vector<std::string>
      doubts{};               ///< reasons to think that this is not the graph that was meant
  std::string weight_name{};  ///< of the column or key, if the file names it
  std::vector<size_t> missing_weights{};  ///< the places of the edges that have no weight
  Edges declared = Edges::automatic;
  bool is_symmetric = false;  ///< a matrix, of which `edges` has one triangle
  Labels relation_names{};
  std::vector<Index> relations{};  ///< of each edge, or empty

  /// Says that the edges are directed, or that they are triples if they have several relations.
  void declare_directed() { declared = relation_names.size() > 1 ? Edges::typed : Edges::directed; }
};

/// Says what became of the edges that were given.
void describe_edges(const std::vector<Edge>& given, const Graph& graph, Text& text);

}  // namespace fastalign
