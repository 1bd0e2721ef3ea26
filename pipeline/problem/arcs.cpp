#include "pipeline/problem/arcs.hpp"

#include "kernels/data/ordering.hpp"
#include "support/arguments.hpp"
#include "support/errors.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

namespace fastalign {
namespace {

/// Returns the index of an entry among the matrix's non-zeros, or −1 if it is absent.
Offset place_of(const SparseMatrix& a, Index from, Index to) {
  const auto end = a.columns.begin() + a.offsets[from + 1];
  const auto found = std::lower_bound(a.columns.begin() + a.offsets[from], end, to);
  return found != end && *found == to ? found - a.columns.begin() : -1;
}

struct Ways {
  Offset one = 0;
  Offset both = 0;
  bool weigh_alike = true;  ///< whether each edge has one weight, whichever way it is given
};

Ways count_ways(const Graph& graph, const std::vector<Edge>& edges, Duplicates repeats) {
  const SparseMatrix& a = graph.adjacency;
  std::vector<double> given(a.nonzeros());
  for (const auto& [from, to, weight] : edges) {
    if (weight == 0 || from == to) continue;
    double& entry = given[place_of(a, from, to)];
    entry = repeats == Duplicates::sum ? entry + weight : std::max(entry, weight);
  }
  Ways ways;
  const double copies = repeats == Duplicates::sum ? 2 : 1;
  for (Offset k = 0; k < a.nonzeros(); ++k) {
    if (given[k] == 0) continue;
    ++ways.both;
    ways.weigh_alike = ways.weigh_alike && copies * given[k] == a.values[k];
  }
  ways.both -= graph.edges();
  ways.one = graph.edges() - ways.both;
  return ways;
}

}  // namespace

void keep_arcs(Graph& graph, const std::vector<Edge>& edges, const std::vector<Index>& relations,
               Edges declared, Duplicates repeats) {
  // An undirected edge list may repeat a few edges by accident. A list therefore counts as directed
  // only if at least 3 edges, and 1 in 20, appear in both directions, and as many in only one.
  constexpr Offset kFewestEachWay = 3;
  constexpr Offset kEdgesForEach = 20;
  graph.arcs.clear();
  graph.declared = Edges::undirected;
  const Offset pairs = graph.edges();
  const Offset fewest = std::max(kFewestEachWay, pairs / kEdgesForEach);
  if (static_cast<Offset>(edges.size()) >= pairs + std::min(fewest, pairs)) {
    const Ways ways = count_ways(graph, edges, repeats);
    if (ways.one == 0 && ways.weigh_alike && relations.empty()) return;
    if (declared == Edges::automatic && std::min(ways.one, ways.both) >= fewest)
      declared = Edges::directed;
  }
  graph.declared = declared;
  graph.arcs.reserve(edges.size());
  for (size_t k = 0; k < edges.size(); ++k) {
    const auto& [from, to, weight] = edges[k];
    if (weight > 0) graph.arcs.push_back({from, to, relations.empty() ? 0 : relations[k], weight});
  }
  if (repeats == Duplicates::sum) graph.arcs = distinct(std::move(graph.arcs), repeats);
}

void add_reverse_arcs(Graph& graph) {
  for (size_t k = 0, count = graph.arcs.size(); k < count; ++k) {
    const Arc arc = graph.arcs[k];
    graph.arcs.push_back({arc.to, arc.from, arc.relation, arc.weight});
  }
}

Edges declared_by_matrix(const std::vector<Edge>& entries) {
  const auto has = [&](const auto& order) {
    return std::any_of(entries.begin(), entries.end(), [&](const Edge& edge) {
      return edge.weight != 0 && order(edge.from, edge.to);
    });
  };
  return has(std::less<>()) && has(std::greater<>()) ? Edges::directed : Edges::automatic;
}

Graph make_directed_graph(Index nodes, const std::vector<Arc>& arcs) {
  std::vector<Edge> edges;
  edges.reserve(arcs.size());
  bool is_typed = false;
  for (const Arc& arc : arcs) {
    edges.push_back({arc.from, arc.to, arc.weight});
    is_typed = is_typed || arc.relation != arcs.front().relation;
  }
  Graph graph = make_graph(nodes, edges);
  graph.arcs = arcs;
  graph.declared = is_typed ? Edges::typed : Edges::directed;
  return graph;
}

std::vector<Arc> distinct(std::vector<Arc> arcs, Duplicates repeats) {
  const auto key = [](const Arc& arc) { return std::tuple(arc.from, arc.to, arc.relation); };
  std::stable_sort(arcs.begin(), arcs.end(),
                   [&](const Arc& a, const Arc& b) { return key(a) < key(b); });
  size_t kept = 0;
  for (const Arc arc : arcs) {
    if (arc.weight == 0) continue;
    if (kept == 0 || key(arcs[kept - 1]) != key(arc)) {
      arcs[kept++] = arc;
    } else {
      double& weight = arcs[kept - 1].weight;
      weight = repeats == Duplicates::sum ? weight + arc.weight : std::max(weight, arc.weight);
    }
  }
  arcs.resize(kept);
  return arcs;
}

std::vector<Arc> arcs_of(const Graph& graph, Edges edges) {
  std::vector<Arc> arcs = graph.arcs;
  const SparseMatrix& a = graph.adjacency;
  for (Index from = 0; from < a.rows && graph.arcs.empty(); ++from) {
    for (Offset k = a.offsets[from]; k < a.offsets[from + 1]; ++k)
      arcs.push_back({from, a.columns[k], 0, a.values[k]});
  }
  std::vector<Index> used;
  for (Arc& arc : arcs) {
    if (edges != Edges::typed) arc.relation = 0;
    if (arc.weight > 0 && (used.empty() || used.back() != arc.relation))
      used.push_back(arc.relation);
  }
  std::sort(used.begin(), used.end());
  used.erase(std::unique(used.begin(), used.end()), used.end());
  for (Arc& arc : arcs) {
    arc.relation =
        static_cast<Index>(std::lower_bound(used.begin(), used.end(), arc.relation) - used.begin());
  }
  return distinct(std::move(arcs));
}

Index relation_count(const std::vector<Arc>& arcs) {
  Index count = 0;
  for (const Arc& arc : arcs) count = std::max(count, arc.relation + 1);
  return count;
}

Edges edges_to_use(const Problem& problem, Edges asked) {
  const Graph& first = problem.graph1;
  const Graph& second = problem.graph2;
  if (asked == Edges::automatic)
    return std::max(Edges::undirected, std::min(first.declared, second.declared));
  for (const Graph* graph : {&first, &second}) {
    if (asked == Edges::typed && graph->arcs.empty() && graph->adjacency.nonzeros() > 0) {
      throw InputError(fmt::format("{} needs relations, but the edges of graph {} have none",
                                   spelled("edges", "typed"), graph == &first ? 1 : 2));
    }
  }
  return asked;
}

bool may_be_directed(const Problem& problem) {
  const auto may_be = [](const Graph& graph) {
    return !graph.arcs.empty() && graph.declared != Edges::undirected;
  };
  return may_be(problem.graph1) && may_be(problem.graph2);
}

void validate_arcs(const Graph& graph, int number) {
  const Index nodes = graph.nodes();
  for (const auto& [from, to, relation, weight] : graph.arcs) {
    const bool is_inside = from >= 0 && from < nodes && to >= 0 && to < nodes;
    if (is_inside && (weight == 0 || (weight > 0 && std::isfinite(weight) &&
                                      place_of(graph.adjacency, from, to) >= 0)))
      continue;
    throw InputError(
        fmt::format("graph {}: the arc ({}, {}) is no edge of the adjacency matrix, or has no "
                    "valid weight; make_directed_graph() builds both",
                    number, from, to));
  }
}

SparseMatrix edge_signatures(const Graph& graph, Edges edges) {
  SparseMatrix signatures = graph.adjacency;
  std::vector<std::uint64_t> sums(signatures.nonzeros());
  for (const auto& [from, to, relation, weight] : arcs_of(graph, edges)) {
    const auto kind = 2 * static_cast<std::uint64_t>(relation);
    sums[place_of(signatures, from, to)] += mix_colour(kind + 1, weight);
    sums[place_of(signatures, to, from)] += mix_colour(kind + 2, weight);
  }
  for (size_t k = 0; k < sums.size(); ++k) {
    // The hash is cut to 53 bits, which a double holds exactly.
    signatures.values[k] = static_cast<double>(mix_colour(sums[k], signatures.values[k]) >> 11U);
  }
  return signatures;
}

}  // namespace fastalign
