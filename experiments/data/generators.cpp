#include <fastalign/experiments/data/generators.hpp>

#include <fastalign/kernels/base/errors.hpp>
#include <fastalign/pipeline/model/memory_limit.hpp>
#include <fastalign/pipeline/problem/anchors.hpp>
#include <fastalign/pipeline/problem/random.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_set>

namespace fastalign {
namespace {

constexpr double kAddedShare = 0.10;
constexpr double kRemovedShare = 0.15;
// An edge's share of the list, the hash set and the two adjacency matrices of a noisy pair.
constexpr double kBytesPerEdge = 200;

// Stream 0 draws the anchors.
constexpr std::uint32_t kGraphStream = 1;
constexpr std::uint32_t kNoiseStream = 2;
constexpr std::uint32_t kAttributeStream = 6;

double node_pairs(Index nodes) { return 0.5 * nodes * (nodes - 1.0); }

/// Appends up to `count` edges between distinct nodes, none of which is there yet.
template <class DrawNode>
void add_edges(std::vector<Edge>& edges, Index nodes, double count, DrawNode draw_node) {
  const auto key = [nodes](Index a, Index b) {
    return Offset{std::min(a, b)} * nodes + std::max(a, b);
  };
  std::unordered_set<Offset> present;
  for (const Edge& edge : edges) {
    if (edge.from != edge.to) present.insert(key(edge.from, edge.to));
  }
  const auto wanted = static_cast<size_t>(
      std::min(static_cast<double>(present.size()) + std::round(count), node_pairs(nodes)));
  present.reserve(wanted);
  while (present.size() < wanted) {
    const Index from = draw_node();
    const Index to = draw_node();
    if (from != to && present.insert(key(from, to)).second) edges.push_back({from, to});
  }
}

template <class DrawNode>
Graph random_graph(Index nodes, double degree, DrawNode draw_node) {
  if (nodes < 1) throw InputError(fmt::format("a graph needs a node, but {} were asked", nodes));
  if (!(degree >= 0 && std::isfinite(degree))) {
    throw InputError(fmt::format("degree is {:g}, but must be finite and not negative", degree));
  }
  const double count = std::min(nodes * degree / 2, node_pairs(nodes));
  require_memory(kBytesPerEdge * (count + nodes), "generating the graph");
  std::vector<Edge> edges;
  add_edges(edges, nodes, count, draw_node);
  return make_graph(nodes, edges);
}

std::vector<Edge> edges_of(const SparseMatrix& adjacency) {
  std::vector<Edge> edges;
  for (Index row = 0; row < adjacency.rows; ++row) {
    for (Offset k = adjacency.offsets[row]; k < adjacency.offsets[row + 1]; ++k) {
      if (adjacency.columns[k] >= row) {
        edges.push_back({row, adjacency.columns[k], adjacency.values[k]});
      }
    }
  }
  return edges;
}

/// Gives node image[i] of `graph` the label and attributes of node i of `base`.
void copy_nodes(const Graph& base, const std::vector<Index>& image, Graph& graph) {
  graph.attributes = base.attributes;
  graph.labels.resize(image.size());
  const Offset width = base.attributes.width;
  for (Index node = 0; node < base.nodes(); ++node) {
    graph.labels[image[node]] = base.label(node);
    std::copy_n(base.attributes.values.begin() + node * width, width,
                graph.attributes.values.begin() + image[node] * width);
  }
}

}  // namespace

Graph erdos_renyi(Index nodes, double degree, std::uint64_t seed) {
  Random random(seed, kGraphStream);
  return random_graph(nodes, degree, [&] { return static_cast<Index>(random.below(nodes)); });
}

Graph power_law(Index nodes, double degree, std::uint64_t seed) {
  Random random(seed, kGraphStream);
  // Squaring gives node i a weight near 1/√i, with no call to pow(), whose rounding may differ.
  return random_graph(nodes, degree, [&] {
    const double fraction = random.fraction();
    return std::min(static_cast<Index>(fraction * fraction * nodes), nodes - 1);
  });
}

Problem noisy_pair(const Graph& base, std::uint64_t seed, double anchor_ratio) {
  const Index nodes = base.nodes();
  Random random(seed, kNoiseStream);
  Problem problem;
  std::vector<Index> image(nodes);
  std::iota(image.begin(), image.end(), 0);

  std::vector<Edge> kept = edges_of(base.adjacency);
  const auto count = static_cast<double>(kept.size());
  std::vector<Edge> grown = kept;
  add_edges(grown, nodes, kAddedShare * static_cast<double>(base.edges()),
            [&] { return static_cast<Index>(random.below(nodes)); });
  problem.graph1 = make_graph(nodes, grown);
  copy_nodes(base, image, problem.graph1);

  random.shuffle(kept);
  kept.resize(kept.size() - static_cast<size_t>(std::round(kRemovedShare * count)));
  random.shuffle(image);
  for (Edge& edge : kept) edge = {image[edge.from], image[edge.to], edge.weight};
  problem.graph2 = make_graph(nodes, kept);
  copy_nodes(base, image, problem.graph2);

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
