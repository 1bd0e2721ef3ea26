#include "io/edges/edge_logs.hpp"

#include "kernels/data/assembly.hpp"

#include <algorithm>

namespace fastalign {

bool is_log(const std::vector<Edge>& edges) {
  constexpr size_t kFewestRepeats = 5;
  Index nodes = 0;
  for (const auto& [from, to, weight] : edges) {
    if (weight != 1) return false;
    nodes = std::max({nodes, from + 1, to + 1});
  }
  const SparseMatrix distinct_rows =
      from_sources(nodes, nodes, edges.size(), Duplicates::largest, [&](size_t k, const auto& add) {
        add({edges[k].from, edges[k].to, 1});
      });
  const size_t repeats = edges.size() - distinct_rows.nonzeros();
  return repeats >= kFewestRepeats && 5 * repeats >= 2 * edges.size();
}

Graph make_summed_graph(Index nodes, const std::vector<Edge>& edges) {
  const auto both_ways = [&](size_t k, const auto& add) {
    const auto [from, to, weight] = edges[k];
    add({from, to, weight});
    if (from != to) add({to, from, weight});
  };
  return {from_sources(nodes, nodes, edges.size(), Duplicates::sum, both_ways), {}, {}};
}

}  // namespace fastalign
