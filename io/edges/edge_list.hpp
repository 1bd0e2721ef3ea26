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
};

/// Every reader's remark on a file that says its edges are directed.
inline constexpr std::string_view kDirectionsIgnored = "directions ignored";

/// Says what became of the edges that were given.
void describe_edges(const std::vector<Edge>& given, const Graph& graph, Text& text);

}  // namespace fastalign
