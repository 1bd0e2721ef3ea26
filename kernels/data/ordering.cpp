// This file renumbers a graph's nodes for cache locality, by Rabbit Order (Arai et al., IPDPS
// 2016). It merges each node, from the lowest degree up, into the neighbouring community that
// raises modularity most. Reading the merge trees depth first then keeps communities of every size
// together, which suits every level of cache.

#include "kernels/data/ordering.hpp"

#include "support/scramble.hpp"

#include <algorithm>
#include <cstring>
#include <numeric>
#include <tuple>
#include <utility>

namespace fastalign {
namespace {

struct Link {
  Index community;
  Offset edges;
};

class Communities {
 public:
  explicit Communities(const SparseMatrix& adjacency)
      : adjacency_(adjacency),
        leader_(adjacency.rows),
        degree_(adjacency.rows),
        inherited_(adjacency.rows),
        children_(adjacency.rows),
        edges_to_(adjacency.rows) {
    std::iota(leader_.begin(), leader_.end(), 0);
    for (Index node = 0; node < adjacency.rows; ++node) {
      degree_[node] = static_cast<double>(adjacency.row_length(node));
    }
  }

  /// Merges the node into the community that raises modularity most. Returns false if none raises
  /// it.
  bool merge_into_best(Index node) {
    const std::vector<Link> links = links_of(node);
    const double share = degree_[node] / static_cast<double>(adjacency_.nonzeros());
    Index best = node;
    double best_gain = 0;
    for (const auto [community, edges] : links) {
      const double gain = static_cast<double>(edges) - share * degree_[community];
      if (gain > best_gain) std::tie(best, best_gain) = std::pair(community, gain);
    }
    if (best == node) return false;
    leader_[node] = best;
    degree_[best] += degree_[node];
    children_[best].push_back(node);
    inherited_[best].insert(inherited_[best].end(), links.begin(), links.end());
    return true;
  }

  void append_tree(Index root, std::vector<Index>& order) const {
    std::vector<Index> stack{root};
    while (!stack.empty()) {
      const Index node = stack.back();
      stack.pop_back();
      order.push_back(node);
      stack.insert(stack.end(), children_[node].rbegin(), children_[node].rend());
    }
  }

 private:
  Index community_of(Index node) {
    while (leader_[node] != node) node = leader_[node] = leader_[leader_[node]];
    return node;
  }

  std::vector<Link> links_of(Index node) {
    std::vector<Link> links;
    const auto count = [&](Index neighbour, Offset edges) {
      const Index community = community_of(neighbour);
      if (community == node) return;
      if (edges_to_[community] == 0) links.push_back({community, 0});
      edges_to_[community] += edges;
    };
    for (Offset k = adjacency_.offsets[node]; k < adjacency_.offsets[node + 1]; ++k) {
      count(adjacency_.columns[k], 1);
    }
    for (const Link link : std::exchange(inherited_[node], {})) count(link.community, link.edges);
    for (Link& link : links) link.edges = std::exchange(edges_to_[link.community], 0);
    return links;
  }

  const SparseMatrix& adjacency_;
  std::vector<Index> leader_;
  std::vector<double> degree_;
  std::vector<std::vector<Link>> inherited_;
  std::vector<std::vector<Index>> children_;
  std::vector<Offset> edges_to_;
};

}  // namespace

std::uint64_t mix_colour(std::uint64_t colour, double value) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  return scramble(scramble(colour) + bits);
}

std::vector<Index> locality_order(const SparseMatrix& adjacency) {
  const auto by_degree = [&](Index a, Index b) {
    return adjacency.row_length(a) < adjacency.row_length(b);
  };
  std::vector<Index> nodes(adjacency.rows);
  std::iota(nodes.begin(), nodes.end(), 0);
  std::stable_sort(nodes.begin(), nodes.end(), by_degree);

  Communities communities(adjacency);
  std::vector<Index> roots;
  for (const Index node : nodes) {
    if (!communities.merge_into_best(node)) roots.push_back(node);
  }
  std::vector<Index> order;
  order.reserve(nodes.size());
  for (const Index root : roots) communities.append_tree(root, order);
  return order;
}

SparseMatrix rows_in_order(const SparseMatrix& x, const std::vector<Index>& order) {
  SparseMatrix result{static_cast<Index>(order.size()), x.cols, {0}, {}, {}};
  for (const Index row : order) {
    const Offset begin = x.offsets[row];
    const Offset end = x.offsets[row + 1];
    result.columns.insert(result.columns.end(), x.columns.begin() + begin, x.columns.begin() + end);
    result.values.insert(result.values.end(), x.values.begin() + begin, x.values.begin() + end);
    result.offsets.push_back(result.nonzeros() + end - begin);
  }
  return result;
}

SparseMatrix in_aligner_order(const SparseMatrix& adjacency) {
  return permuted(adjacency, locality_order(adjacency));
}

}  // namespace fastalign
