#include "experiments/data/generators.hpp"

#include "kernels/data/assembly.hpp"
#include "pipeline/problem/anchors.hpp"
#include "support/errors.hpp"
#include "support/memory_limit.hpp"
#include "support/random.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_set>
#include <utility>

namespace fastalign {
namespace {

constexpr double kAddedShare = 0.10;
constexpr double kRemovedShare = 0.15;
// Generating a pair of graphs takes this much memory per edge, for edge lists and adjacency
// matrices.
constexpr double kBytesPerEdge = 200;

// Each use of a seed has its own stream of random numbers. Stream 0 is taken by the choice of
// anchors.
constexpr std::uint32_t kGraphStream = 1;
constexpr std::uint32_t kNoiseStream = 2;
constexpr std::uint32_t kAttributeStream = 6;
constexpr std::uint32_t kIndependentStream = 7;

double node_pairs(Index nodes) { return 0.5 * nodes * (nodes - 1.0); }

bool has_edge(const SparseMatrix& adjacency, const Edge& edge) {
  return std::binary_search(adjacency.columns.begin() + adjacency.offsets[edge.from],
                            adjacency.columns.begin() + adjacency.offsets[edge.from + 1], edge.to);
}

/// Adds random edges until the graph has `wanted` edges or is complete. Each round draws as many as
/// are missing and drops self-loops and repeats, which gives the same graph as drawing them one by
/// one.
template <class DrawNode>
Graph with_random_edges(const Graph& base, double wanted, DrawNode draw_node) {
  constexpr double kFewForARound = 4096;
  const Index nodes = base.nodes();
  Graph graph;
  const Graph* grown = &base;
  const auto count_missing = [&] {
    return std::min(std::round(wanted), node_pairs(nodes)) - static_cast<double>(grown->edges());
  };
  const auto add = [&](std::vector<Edge>& edges) {
    // Self-loops and repeats get weight zero, which drops them.
    Parts(static_cast<Offset>(edges.size()))
        .split("drop_repeats", edges.size(), [&](size_t begin, size_t end, int) {
          for (size_t k = begin; k < end; ++k) {
            if (edges[k].from == edges[k].to || has_edge(grown->adjacency, edges[k]))
              edges[k].weight = 0;
          }
        });
    SparseMatrix added = make_graph(nodes, edges).adjacency;
    graph.adjacency =
        grown->adjacency.nonzeros() == 0 ? std::move(added) : largest_of(grown->adjacency, added);
    grown = &graph;
  };
  double missing = count_missing();
  for (double before = HUGE_VAL; missing > kFewForARound && missing < 0.9 * before;) {
    std::vector<Edge> edges;
    resize_spread(edges, static_cast<size_t>(missing));
    for (Edge& edge : edges) edge = {draw_node(), draw_node()};
    add(edges);
    before = std::exchange(missing, count_missing());
  }
  std::vector<Edge> last;
  std::unordered_set<Offset> taken;
  while (static_cast<double>(last.size()) < missing) {
    const Edge edge{draw_node(), draw_node()};
    const Offset key = Offset{std::min(edge.from, edge.to)} * nodes + std::max(edge.from, edge.to);
    if (edge.from != edge.to && !has_edge(grown->adjacency, edge) && taken.insert(key).second) {
      last.push_back(edge);
    }
  }
  add(last);
  return graph;
}

template <class DrawNode>
Graph random_graph(Index nodes, double degree, DrawNode draw_node) {
  if (nodes < 1) throw InputError(fmt::format("a graph needs a node, but {} were asked", nodes));
  if (!(degree >= 0 && std::isfinite(degree))) {
    throw InputError(fmt::format("degree is {:g}, but must be finite and not negative", degree));
  }
  const double count = std::min(nodes * degree / 2, node_pairs(nodes));
  require_memory(kBytesPerEdge * (count + nodes), "generating the graph");
  return with_random_edges(make_graph(nodes, {}), count, draw_node);
}

std::vector<Edge> edges_of(const SparseMatrix& adjacency) {
  const Parts parts(adjacency.nonzeros());
  std::vector<Offset> starts(parts.count() + 1);
  const auto for_each_edge = [&](Index begin, Index end, const auto& visit) {
    for (Index row = begin; row < end; ++row) {
      for (Offset k = adjacency.offsets[row]; k < adjacency.offsets[row + 1]; ++k) {
        if (adjacency.columns[k] >= row)
          visit(Edge{row, adjacency.columns[k], adjacency.values[k]});
      }
    }
  };
  parts.split("count_edges", adjacency.rows, [&](Index begin, Index end, int part) {
    Offset count = 0;
    for_each_edge(begin, end, [&](const Edge& /*edge*/) { ++count; });
    starts[part + 1] = count;
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Edge> edges;
  resize_spread(edges, starts.back());
  parts.split("list_edges", adjacency.rows, [&](Index begin, Index end, int part) {
    Offset next = starts[part];
    for_each_edge(begin, end, [&](const Edge& edge) { edges[next++] = edge; });
  });
  return edges;
}

/// Gives node image[i] of `graph` the label and attributes of node i of `base`.
void copy_nodes(const Graph& base, const std::vector<Index>& image, Graph& graph) {
  graph.attributes = base.attributes;
  resize_spread(graph.labels, image.size());
  const Offset width = base.attributes.width;
  Parts(base.nodes()).split("copy_nodes", base.nodes(), [&](Index begin, Index end, int) {
    for (Index node = begin; node < end; ++node) {
      graph.labels[image[node]] = base.label(node);
      std::copy_n(base.attributes.values.begin() + node * width, width,
                  graph.attributes.values.begin() + image[node] * width);
    }
  });
}

}  // namespace

Graph erdos_renyi(Index nodes, double degree, std::uint64_t seed) {
  Random random(seed, kGraphStream);
  return random_graph(nodes, degree, [&] { return static_cast<Index>(random.below(nodes)); });
}

Graph power_law(Index nodes, double degree, std::uint64_t seed) {
  Random random(seed, kGraphStream);
  // Squaring a uniform number picks node i with a probability proportional to about 1/√i. It avoids
  // pow(), whose rounding may differ between platforms.
  return random_graph(nodes, degree, [&] {
    const double fraction = random.fraction();
    return std::min(static_cast<Index>(fraction * fraction * nodes), nodes - 1);
  });
}

Problem independent_pair(Index nodes, double degree, std::uint64_t seed) {
  Random random(seed, kIndependentStream);
  const auto draw = [&](Index count) { return static_cast<Index>(random.below(count)); };
  Problem problem;
  for (Graph* graph : {&problem.graph1, &problem.graph2}) {
    const SparseMatrix drawn = random_graph(nodes, degree, [&] { return draw(nodes); }).adjacency;
    std::vector<Edge> edges = edges_of(drawn);
    for (Index node = 0; node < nodes; ++node) {
      for (int links = drawn.row_length(node) == 0 ? 1 + draw(2) : 0; links > 0; --links) {
        edges.push_back({node, static_cast<Index>((Offset{node} + 1 + draw(nodes - 1)) % nodes)});
      }
    }
    *graph = make_graph(nodes, edges);
  }
  // The anchors are simply the first nodes, which in random graphs are as good as any.
  for (Index node = 0; node < std::max(nodes / 10, 1); ++node)
    problem.anchors.push_back({node, node});
  return problem;
}

Problem noisy_pair(const Graph& base, std::uint64_t seed, double anchor_ratio) {
  const Index nodes = base.nodes();
  Random random(seed, kNoiseStream);
  Problem problem;
  std::vector<Index> image(nodes);
  std::iota(image.begin(), image.end(), 0);

  const auto base_edges = static_cast<double>(base.edges());
  problem.graph1 = with_random_edges(base, base_edges + std::round(kAddedShare * base_edges),
                                     [&] { return static_cast<Index>(random.below(nodes)); });
  copy_nodes(base, image, problem.graph1);

  // This removes the edges that a Fisher–Yates shuffle would leave at the end of the list. It still
  // draws all of that shuffle's random numbers, since later draws depend on the generator's state.
  std::vector<Edge> kept = edges_of(base.adjacency);
  const size_t left =
      kept.size() -
      static_cast<size_t>(std::round(kRemovedShare * static_cast<double>(kept.size())));
  for (size_t count = kept.size(); count > 1; --count) {
    const size_t place = random.below(count);
    if (count > left) kept[place] = kept[count - 1];
  }
  kept.resize(left);
  random.shuffle(image);
  Parts(static_cast<Offset>(left)).split("rename_nodes", left, [&](size_t begin, size_t end, int) {
    for (size_t k = begin; k < end; ++k)
      kept[k] = {image[kept[k].from], image[kept[k].to], kept[k].weight};
  });
  problem.graph2 = make_graph(nodes, kept);
  copy_nodes(base, image, problem.graph2);
  problem.truth.reserve(nodes);
  for (Index node = 0; node < nodes; ++node) problem.truth.push_back({node, image[node]});
  problem.anchors = draw_anchors(problem.truth, anchor_ratio, seed);
  return problem;
}

Problem with_anchored_hub(Problem problem) {
  problem.anchors.push_back({problem.graph1.nodes(), problem.graph2.nodes()});
  for (Graph* graph : {&problem.graph1, &problem.graph2}) {
    const Index hub = graph->nodes();
    std::vector<Edge> edges = edges_of(graph->adjacency);
    for (Index node = 0; node < hub; ++node) edges.push_back({node, hub});
    graph->adjacency = make_graph(hub + 1, edges).adjacency;
    graph->attributes.values.resize(Offset{hub + 1} * graph->attributes.width);
    if (!graph->labels.empty()) graph->labels.emplace_back("hub");
  }
  return problem;
}

Problem with_noisy_attributes(Problem problem, Index width, std::uint64_t seed) {
  Random random(seed, kAttributeStream);
  const auto draw = [&](Graph& graph, double range) -> std::vector<double>& {
    graph.attributes = {width, std::vector<double>(Offset{graph.nodes()} * width)};
    for (double& value : graph.attributes.values) value = range * (random.fraction() - 0.5);
    return graph.attributes.values;
  };
  const std::vector<double>& first = draw(problem.graph1, 2);
  std::vector<double>& second = draw(problem.graph2, 1);
  for (const auto [i, j] : problem.truth) {
    for (Offset k = 0; k < width; ++k)
      second[Offset{j} * width + k] += first[Offset{i} * width + k];
  }
  return problem;
}

}  // namespace fastalign
