#include "pipeline/model/relations.hpp"

#include "kernels/operations/plan_scans.hpp"
#include "kernels/runtime/ranks.hpp"
#include "kernels/solvers/sparse/rows.hpp"
#include "pipeline/matches/dense_plan.hpp"
#include "pipeline/problem/arcs.hpp"
#include "support/memory_limit.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>

namespace fastalign {
namespace {

/// Returns each directed edge of type r twice: as it is, with type 2r, and reversed, with type 2r +
/// 1. The weights are divided by their root mean square, and then by the fourth root of the sum of
/// squares over the edges with the same source node and type.
std::vector<Arc> scaled_by_kind(const std::vector<Arc>& arcs) {
  double largest = 0;
  for (const Arc& arc : arcs) largest = std::max(largest, arc.weight);
  double squares = 0;
  for (const Arc& arc : arcs) squares += std::pow(arc.weight / largest, 2);
  const double root_mean = std::sqrt(squares / static_cast<double>(arcs.size()));
  std::vector<Arc> kinds;
  kinds.reserve(2 * arcs.size());
  for (const auto& [from, to, relation, weight] : arcs) {
    kinds.push_back({from, to, 2 * relation, weight / largest / root_mean});
    kinds.push_back({to, from, 2 * relation + 1, weight / largest / root_mean});
  }
  const auto row_of = [](const Arc& arc) { return std::pair(arc.from, arc.relation); };
  std::stable_sort(kinds.begin(), kinds.end(),
                   [&](const Arc& a, const Arc& b) { return row_of(a) < row_of(b); });
  for (auto first = kinds.begin(), end = first; first != kinds.end(); first = end) {
    double size = 0;
    for (; end != kinds.end() && row_of(*end) == row_of(*first); ++end)
      size += end->weight * end->weight;
    const double scale = size > 0 ? 1 / std::sqrt(std::sqrt(size)) : 0;
    std::for_each(first, end, [=](Arc& arc) { arc.weight *= scale; });
  }
  return kinds;
}

EdgeKinds edge_kinds(const Graph& graph, Edges edges, const std::vector<Index>& rows) {
  const NodeClasses classes(
      rows, rows.empty() ? graph.nodes() : *std::max_element(rows.begin(), rows.end()) + 1);
  const std::vector<Arc> arcs = arcs_of(graph, edges);
  std::vector<Arc> entries = scaled_by_kind(arcs);
  EdgeKinds kinds{std::vector<Offset>(classes.offsets.size()),
                  {},
                  std::vector<double>(2 * size_t{1} * relation_count(arcs)),
                  classes.sizes};
  for (const Arc& entry : entries) ++kinds.rarities[entry.relation];
  for (double& rarity : kinds.rarities)
    rarity = std::log(static_cast<double>(entries.size()) / rarity);

  // Indistinguishable nodes are merged into one row, and any one of them represents the rest. So
  // only the edges into the first node of each such group are kept.
  const auto is_other = [&](const Arc& entry) {
    return classes.members[classes.offsets[classes.class_of[entry.to]]] != entry.to;
  };
  entries.erase(std::remove_if(entries.begin(), entries.end(), is_other), entries.end());
  for (Arc& entry : entries)
    entry = {classes.class_of[entry.from], classes.class_of[entry.to], entry.relation,
             entry.weight};
  const auto key = [](const Arc& entry) {
    return std::tuple(entry.to, entry.relation, entry.from);
  };
  std::stable_sort(entries.begin(), entries.end(),
                   [&](const Arc& a, const Arc& b) { return key(a) < key(b); });
  for (size_t k = 0; k < entries.size(); ++k) {
    if (k == 0 || key(entries[k - 1]) != key(entries[k])) {
      kinds.links.push_back({entries[k].from, entries[k].relation});
      ++kinds.offsets[entries[k].to + 1];
    }
    ++kinds.links.back().count;
    kinds.links.back().weight += entries[k].weight;
  }
  std::partial_sum(kinds.offsets.begin(), kinds.offsets.end(), kinds.offsets.begin());
  return kinds;
}

/// Gathers from all MPI ranks the plan's entries that exceed the threshold kHeldShare after
/// multiplication by max(n1, n2). They are taken from a short list of each row's largest entries,
/// and a row is read whole only in the rare case that its list may miss some.
std::vector<SparseEntry> held_entries(const DenseMatrix& plan, const Side& side1,
                                      const Side& side2) {
  const double scale = std::max(side1.nodes(), side2.nodes());
  const double least = RelationTerm::kHeldShare / scale;
  const Index first = rank_share(side1.network, side1.walk.rows).begin;
  const auto [listed, floors, sums] = largest_entries(plan, std::vector<double>(plan.cols()));
  std::vector<SparseEntry> own;
  std::vector<double> row(plan.cols());
  for (Index i = 0; i < plan.rows(); ++i) {
    const auto take = [&](Index j, double entry) {
      if (entry > least) own.push_back({first + i, j, scale * entry});
    };
    if (floors[i] <= least) {
      for (Offset k = listed.offsets[i]; k < listed.offsets[i + 1]; ++k)
        take(listed.columns[k], listed.values[k]);
    } else {
      plan.read_row(i, row.data());
      for (Index j = 0; j < plan.cols(); ++j) take(j, row[j]);
    }
  }
  std::vector<SparseEntry> all;
  for (int rank = 0; rank < rank_count(side1.network); ++rank) {
    std::vector<SparseEntry> part = own;
    broadcast(side1.network, part, rank);
    all.insert(all.end(), part.begin(), part.end());
  }
  return all;
}

}  // namespace

std::optional<RelationTerm> relation_term(const ModelInput& input, const Parameters& parameters,
                                          const std::vector<Index>& rows1,
                                          const std::vector<Index>& rows2) {
  if (input.edges == Edges::undirected || parameters.lambda_r == 0) return std::nullopt;
  EdgeKinds first;
  EdgeKinds second;
  do_both([&] { first = edge_kinds(input.problem.graph1, input.edges, rows1); },
          [&] { second = edge_kinds(input.problem.graph2, input.edges, rows2); });
  return RelationTerm(std::move(first), std::move(second), parameters.lambda_r);
}

void update_bonus(RelationTerm& term, const Side& side1, const Side& side2, const DenseMatrix* plan,
                  TransportCost& cost) {
  std::vector<SparseEntry> shares;
  if (plan != nullptr) {
    shares = held_entries(*plan, side1, side2);
  } else {
    for (size_t a = 0; a < side1.anchors.size(); ++a)
      shares.push_back({side1.anchors[a], side2.anchors[a], 1});
  }
  const Index cols = side2.walk.rows;
  term.learn(from_entries(side1.walk.rows, cols, shares, Duplicates::largest));

  // The cost term for edge directions and types is stored sparsely, but fills in around high-degree
  // nodes. The free memory is therefore checked repeatedly as its entries are added.
  constexpr Offset kEntriesBetweenChecks = 20'000'000;
  std::atomic<Offset> added = 0;
  const Range own = rank_share(side1.network, side1.walk.rows);
  cost.bonus.resize(own.end - own.begin);
  sparse::for_each_uneven_row("relations", own.end - own.begin, [&] {
    return [&, scratch = RelationTerm::Scratch(),
            sums = std::vector<double>(cols)](Index i) mutable {
      term.row(
          own.begin + i, scratch, [](Index, Index) { return true; },
          [&](Index j, double gain) { sums[j] += gain; });
      SparseRow& row = cost.bonus[i];
      const auto count =
          std::count_if(sums.begin(), sums.end(), [](double sum) { return sum > 0; });
      const Offset growth = std::max<Offset>(0, count - static_cast<Offset>(row.columns.size()));
      if (added.fetch_add(growth) % kEntriesBetweenChecks + growth >= kEntriesBetweenChecks) {
        require_memory(2.0 * kEntriesBetweenChecks * (sizeof(Index) + sizeof(double)),
                       "more of the term for directions and relations");
      }
      row = {std::vector<Index>(count), std::vector<double>(count)};
      for (Index j = 0, k = 0; k < count; ++j) {
        if (!(sums[j] > 0)) continue;
        row.columns[k] = j;
        row.values[k++] = std::exchange(sums[j], 0);
      }
    };
  });
}

SparseMatrix sparse_shares(const ModelInput& input, const SparsePlan* plan) {
  const Index rows = input.problem.graph1.nodes();
  const Index cols = input.problem.graph2.nodes();
  const double scale = static_cast<double>(std::max(rows, cols)) / rows;
  std::vector<SparseEntry> shares;
  if (plan == nullptr) {
    for (const auto [i, j] : input.anchors) shares.push_back({i, j, 1});
  }
  for (Index i = 0; i < rows && plan != nullptr; ++i) {
    for (const RowEntry candidate : plan->excess.row(i)) {
      const double share = scale * plan->share(i, candidate);
      if (share > RelationTerm::kHeldShare) shares.push_back({i, candidate.column, share});
    }
  }
  return from_entries(rows, cols, shares, Duplicates::largest);
}

}  // namespace fastalign
