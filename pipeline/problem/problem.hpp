#pragma once

#include "kernels/data/sparse_matrix.hpp"

#include <array>
#include <string>
#include <vector>

#pragma GCC visibility push(default)
namespace fastalign {

struct Edge {
  Index from = 0;
  Index to = 0;
  double weight = 1;
};

/// A directed edge with a type (`relation`). Each graph numbers its edge types independently.
struct Arc {
  Index from = 0;
  Index to = 0;
  Index relation = 0;
  double weight = 1;
};

/// Says whether the alignment uses the edges' directions, their directions and types, or neither.
enum class Edges { automatic, undirected, directed, typed };

/// The attribute matrix X, with one row of `width` values for each node. A width of zero means no
/// attributes.
struct Attributes {
  Index width = 0;
  std::vector<double> values;
  /// For each attribute column, its number of categories, or 0 if it is numeric. The list may be
  /// empty if all are numeric. A column with c categories holds each node's category, from 0 to c −
  /// 1, or −1 for none, and is treated as its one-hot encoding.
  std::vector<Index> categories{};
};

struct Graph {
  SparseMatrix adjacency;  ///< the adjacency matrix, which is symmetric with positive weights
  Attributes attributes;
  std::vector<std::string> labels;  ///< the user's names; if empty, nodes go by their index
  /// The edges with their directions and relations, or empty if they have no direction. A repeated
  /// edge counts once, with its largest weight.
  std::vector<Arc> arcs{};
  /// Whether the graph's file or object says that its edges are undirected, directed or typed. It
  /// is `automatic` for a plain edge list, which does not say.
  Edges declared = Edges::undirected;

  Index nodes() const { return adjacency.rows; }
  /// Counts the distinct undirected edges, without self-loops.
  Offset edges() const;
  std::string label(Index node) const;
};

/// Builds an undirected graph. An edge given twice or in both directions is one edge with the
/// larger weight, and an edge of weight zero is left out. Throws an InputError for a negative or
/// non-finite weight, or a node out of range.
Graph make_graph(Index nodes, const std::vector<Edge>& edges);

/// Builds a graph that keeps its edges' directions and relations. It is declared typed if they have
/// several relations, and otherwise directed.
Graph make_directed_graph(Index nodes, const std::vector<Arc>& arcs);

struct NodePair {
  Index node1 = 0;
  Index node2 = 0;
};

inline bool operator==(NodePair a, NodePair b) { return a.node1 == b.node1 && a.node2 == b.node2; }
inline bool operator<(NodePair a, NodePair b) {
  return a.node1 != b.node1 ? a.node1 < b.node1 : a.node2 < b.node2;
}

struct Problem {
  Graph graph1;
  Graph graph2;
  std::vector<NodePair> anchors;  ///< the known pairs, in any order; a repeated one counts once
  std::vector<NodePair> truth;    ///< the true pairs, only for scoring; may include anchors
  /// The prior scores: how alike a node of graph 1 (the row) and one of graph 2 are thought to be,
  /// from 0 up. A pair that is not listed has 0, and one that is listed twice has its larger score.
  std::vector<SparseEntry> prior{};
};

/// Returns true if the problem has neither anchors nor attributes, so that the model must make
/// attributes from the edges.
inline bool aligns_by_structure(const Problem& problem) {
  return problem.anchors.empty() && problem.graph1.attributes.width == 0;
}

/// Throws an InputError that names the first thing that makes the problem invalid.
void validate(const Problem& problem);

/// Returns the pairs sorted and without repeats.
std::vector<NodePair> distinct(std::vector<NodePair> pairs);

/// Returns the true pairs that are not anchors.
std::vector<NodePair> test_pairs(const Problem& problem);

/// Groups one graph's nodes into classes of twins, which are nodes that the model cannot tell
/// apart.
struct Twins {
  std::vector<Index> class_of;
  std::vector<bool> has_twin;

  Index count() const;
};

/// Finds the indistinguishable nodes of both graphs. Edge directions and types are compared only if
/// both graphs declare them. The result does not depend on the kernel configuration. Throws an
/// InputError for an invalid problem.
std::array<Twins, 2> find_twins(const Problem& problem);

}  // namespace fastalign
#pragma GCC visibility pop
