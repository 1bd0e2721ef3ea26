#include <fastalign/experiments/data/generators.hpp>

#include <fastalign/kernels/base/errors.hpp>
#include <fastalign/kernels/runtime/runtime.hpp>
#include <fastalign/pipeline/model/memory_limit.hpp>
#include <fastalign/pipeline/problem/anchors.hpp>
#include <fastalign/pipeline/problem/random.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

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

/// A set of edges in one array, so that the place of an edge can be fetched ahead.
class EdgeSet {
 public:
  explicit EdgeSet(size_t most) : keys_(2 * most + 1) {}

  /// Removes from `edges`, from `first` on, the loops and those that the set has, and adds the
  /// rest.
  void keep_new(std::vector<Edge>& edges, size_t first) {
    constexpr size_t kAhead = 16;
    size_t kept = first;
    for (size_t k = first; k < edges.size(); ++k) {
      __builtin_prefetch(&keys_[place_of(key_of(edges[std::min(k + kAhead, edges.size() - 1)]))]);
      if (edges[k].from != edges[k].to && insert(key_of(edges[k]))) edges[kept++] = edges[k];
    }
    edges.resize(kept);
  }

 private:
  /// Not zero, but for a loop.
  static std::uint64_t key_of(const Edge& edge) {
    const auto [low, high] = std::minmax(edge.from, edge.to);
    return static_cast<std::uint64_t>(low) << 32U | static_cast<std::uint64_t>(high);
  }

  size_t place_of(std::uint64_t key) const {
    return (key * 0x9E3779B97F4A7C15U >> 16U) % keys_.size();
  }

  bool insert(std::uint64_t key) {
    size_t place = place_of(key);
    while (keys_[place] != 0 && keys_[place] != key)
      place = place == 0 ? keys_.size() - 1 : place - 1;
    return std::exchange(keys_[place], key) == 0;
  }

  std::vector<std::uint64_t> keys_;
};

/// Appends up to `count` edges between distinct nodes, none of which is there yet.
template <class DrawNode>
void add_edges(std::vector<Edge>& edges, Index nodes, double count, DrawNode draw_node) {
  EdgeSet present(edges.size() + static_cast<size_t>(std::round(count)));
  std::vector<Edge> proper = edges;
  present.keep_new(proper, 0);
  const size_t wanted = edges.size() + static_cast<size_t>(std::min(
                                           std::round(count),
                                           node_pairs(nodes) - static_cast<double>(proper.size())));
  edges.reserve(wanted);
  while (edges.size() < wanted) {
    const size_t first = edges.size();
    while (edges.size() < wanted) edges.push_back({draw_node(), draw_node()});
    present.keep_new(edges, first);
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
  edges.reserve(adjacency.nonzeros() / 2);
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
  const auto make_first = [&] {
    problem.graph1 = make_graph(nodes, grown);
    copy_nodes(base, image, problem.graph1);
  };
  const auto make_second = [&, image]() mutable {
    random.shuffle(kept);
    kept.resize(kept.size() - static_cast<size_t>(std::round(kRemovedShare * count)));
    random.shuffle(image);
    for (Edge& edge : kept) edge = {image[edge.from], image[edge.to], edge.weight};
    problem.graph2 = make_graph(nodes, kept);
    copy_nodes(base, image, problem.graph2);
    for (Index node = 0; node < nodes; ++node) problem.truth.push_back({node, image[node]});
  };
  do_both(make_first, make_second);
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
