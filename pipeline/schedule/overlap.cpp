#include "pipeline/schedule/overlap.hpp"

#include "pipeline/matches/ties.hpp"
#include "pipeline/metrics/chance.hpp"
#include "pipeline/problem/arcs.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace fastalign {
namespace {

/// Calls visit(from, to, weight) once for each edge that is not a self-loop.
template <class Visit>
void for_each_edge(const SparseMatrix& a, const Visit& visit) {
  for (Index from = 0; from < a.rows; ++from) {
    for (Offset k = a.offsets[from]; k < a.offsets[from + 1] && a.columns[k] < from; ++k)
      visit(from, a.columns[k], a.values[k]);
  }
}

double largest_weight(const SparseMatrix& a) {
  return a.values.empty() ? 1 : *std::max_element(a.values.begin(), a.values.end());
}

/// Returns √(w ÷ max w) for each edge's weight w, in descending order.
std::vector<double> descending_roots(const SparseMatrix& a) {
  const double unit = largest_weight(a);
  std::vector<double> roots;
  for_each_edge(a, [&](Index, Index, double weight) { roots.push_back(std::sqrt(weight / unit)); });
  if (!std::is_sorted(roots.rbegin(), roots.rend())) std::sort(roots.rbegin(), roots.rend());
  return roots;
}

std::vector<Arc> root_arcs(const Graph& graph, Edges edges) {
  std::vector<Arc> arcs = arcs_of(graph, edges);
  arcs.erase(
      std::remove_if(arcs.begin(), arcs.end(), [](const Arc& arc) { return arc.from == arc.to; }),
      arcs.end());
  const double unit = largest_weight(graph.adjacency);
  for (Arc& arc : arcs) arc.weight = std::sqrt(arc.weight / unit);
  return arcs;
}

bool has_unequal_weights(const SparseMatrix& a) {
  double first = 0;
  bool unequal = false;
  for_each_edge(a, [&](Index, Index, double weight) {
    if (first == 0) first = weight;
    unequal |= weight != first;
  });
  return unequal;
}

}  // namespace

bool weights_vary(const Problem& problem) {
  return has_unequal_weights(problem.graph1.adjacency) &&
         has_unequal_weights(problem.graph2.adjacency);
}

OverlapMeter::OverlapMeter(const Problem& problem, Edges edges)
    : problem_(problem),
      twins_(twins_of_valid(problem, edges)),
      edges_by_chance_(edges_by_chance(problem)) {
  // These lines compute an upper bound on the edge weight that a matching can conserve, by pairing
  // the two graphs' edges in descending order of weight.
  const std::vector<double> first = descending_roots(problem.graph1.adjacency);
  const std::vector<double> second = descending_roots(problem.graph2.adjacency);
  most_edges_ = std::min(first.size(), second.size());
  most_weight_ = std::inner_product(first.data(), first.data() + most_edges_, second.data(), 0.0);
  if (edges != Edges::undirected)
    arcs_ = {root_arcs(problem.graph1, edges), root_arcs(problem.graph2, edges)};
}

void OverlapMeter::measure_arcs(const std::vector<Index>& partner, Overlap& overlap) const {
  struct Conserved {
    double weight = 0;
    double count = 0;
  };
  const std::vector<Arc>& second = arcs_[1];
  std::map<std::pair<Index, Index>, Conserved> by_kinds;
  for (const Arc& arc : arcs_[0]) {
    for (const Index way : {0, 1}) {
      const Arc image{partner[way == 0 ? arc.from : arc.to], partner[way == 0 ? arc.to : arc.from]};
      const auto [begin, end] =
          std::equal_range(second.begin(), second.end(), image, [](const Arc& a, const Arc& b) {
            return std::pair(a.from, a.to) < std::pair(b.from, b.to);
          });
      std::for_each(begin, end, [&](const Arc& met) {
        Conserved& sum = by_kinds[{arc.relation, 2 * met.relation + way}];
        sum = {sum.weight + arc.weight * met.weight, sum.count + 1};
      });
    }
  }
  std::vector<Conserved> best(relation_count(arcs_[0]));
  for (const auto& [kinds, sum] : by_kinds) {
    if (sum.weight > best[kinds.first].weight) best[kinds.first] = sum;
  }
  std::array<std::vector<double>, 2> roots;
  for (const size_t side : {0, 1}) {
    for (const Arc& arc : arcs_.at(side)) roots.at(side).push_back(arc.weight);
    std::sort(roots.at(side).rbegin(), roots.at(side).rend());
  }
  const size_t most = std::min(roots[0].size(), roots[1].size());
  Conserved all;
  for (const Conserved& sum : best) all = {all.weight + sum.weight, all.count + sum.count};
  // The ratio is capped at 1, since edges of several types in graph 1 may map onto the same edge of
  // graph 2, which is then counted more than once.
  overlap.weighted =
      std::min(1.0, all.weight / std::inner_product(roots[0].data(), roots[0].data() + most,
                                                    roots[1].data(), 0.0));
  overlap.edges = std::min(1.0, all.count / static_cast<double>(most));
}

Overlap OverlapMeter::of(const Plan& plan) const {
  if (most_edges_ == 0) return {1, 1};
  const SparseMatrix& first = problem_.graph1.adjacency;
  const SparseMatrix& second = problem_.graph2.adjacency;
  std::vector<Index> partner(first.rows, -1);
  Overlap overlap;
  for (const Match& match : one_to_one_among_twins(problem_, plan, twins_)) {
    partner[match.node1] = match.node2;
    overlap.pairs.push_back({match.node1, match.node2});
    if (match.score < 0.5 && !twins_[0].has_twin[match.node1] && !twins_[1].has_twin[match.node2])
      overlap.unsure_pairs.push_back(overlap.pairs.back());
  }

  const double unit1 = largest_weight(first);
  const double unit2 = largest_weight(second);
  double count = 0, x = 0, y = 0, xx = 0, yy = 0, xy = 0;
  for_each_edge(first, [&](Index from, Index to, double weight) {
    if (partner[from] < 0) return;
    const auto begin = second.columns.begin() + second.offsets[partner[from]];
    const auto end = begin + second.row_length(partner[from]);
    const auto found = std::lower_bound(begin, end, partner[to]);
    if (found == end || *found != partner[to]) return;
    const double root1 = std::sqrt(weight / unit1);
    const double root2 = std::sqrt(second.values[found - second.columns.begin()] / unit2);
    ++count;
    x += root1;
    y += root2;
    xx += root1 * root1;
    yy += root2 * root2;
    xy += root1 * root2;
  });
  const double variances = (count * xx - x * x) * (count * yy - y * y);
  overlap.weighted = xy / most_weight_;
  overlap.edges = count / static_cast<double>(most_edges_);
  if (!arcs_[0].empty() && !arcs_[1].empty()) measure_arcs(partner, overlap);
  overlap.beats_chance = count >= edges_by_chance_;
  overlap.weight_correlation = variances > 0 ? (count * xy - x * y) / std::sqrt(variances) : 0;
  overlap.is_isomorphism =
      first.nonzeros() == second.nonzeros() && overlap.edges == 1 && overlap.weighted > 1 - 1e-9;
  return overlap;
}

}  // namespace fastalign
