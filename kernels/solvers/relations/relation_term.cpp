#include "kernels/solvers/relations/relation_term.hpp"

#include "kernels/runtime/runtime.hpp"
#include "support/memory_limit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace fastalign {
namespace {

EdgeKinds turned(EdgeKinds kinds) {
  std::vector<Offset> offsets(kinds.offsets.size());
  for (const KindLink& link : kinds.links) ++offsets[link.other + 1];
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
  std::vector<Offset> next = offsets;
  std::vector<KindLink> links(kinds.links.size());
  for (Index row = 0; row < kinds.classes(); ++row) {
    for (Offset e = kinds.offsets[row]; e < kinds.offsets[row + 1]; ++e) {
      const auto [other, kind, count, weight] = kinds.links[e];
      links[next[other]++] = {row, kind, count, weight};
    }
  }
  kinds.offsets = std::move(offsets);
  kinds.links = std::move(links);
  return kinds;
}

/// Returns max(2 × shares − 1, 0), where `shares` holds the transport plan's entries as fractions
/// of their rows. This keeps only the confident matches, which have over half of their row's mass.
SparseMatrix sure_part(const SparseMatrix& shares) {
  SparseMatrix sure{shares.rows, shares.cols, {0}, {}, {}};
  for (Index i = 0; i < shares.rows; ++i) {
    for (Offset e = shares.offsets[i]; e < shares.offsets[i + 1]; ++e) {
      if (shares.values[e] <= 0.5) continue;
      sure.columns.push_back(shares.columns[e]);
      sure.values.push_back(2 * shares.values[e] - 1);
    }
    sure.offsets.push_back(static_cast<Offset>(sure.columns.size()));
  }
  return sure;
}

/// Returns √(uᵀ B u) for each edge type and direction, where B is the 0/1 adjacency matrix of those
/// edges, and u is the confidence of each node's match. `is_turned` says that the edge lists in
/// `kinds` have been transposed.
std::vector<double> sure_edges(const EdgeKinds& kinds, const std::vector<double>& u,
                               bool is_turned) {
  std::vector<double> sums(kinds.rarities.size());
  for (Index row = 0; row < kinds.classes(); ++row) {
    for (Offset e = kinds.offsets[row]; e < kinds.offsets[row + 1] && u[row] > 0; ++e) {
      const KindLink& link = kinds.links[e];
      sums[link.kind] +=
          kinds.sizes[is_turned ? link.other : row] * link.count * u[row] * u[link.other];
    }
  }
  for (double& sum : sums) sum = std::sqrt(sum);
  return sums;
}

}  // namespace

RelationTerm::RelationTerm(EdgeKinds first, EdgeKinds second, double weight)
    : first_(std::move(first)), second_(turned(std::move(second))), weight_(weight) {
  const std::size_t rows = first_.rarities.size();
  const std::size_t cols = second_.rarities.size();
  require_memory(
      static_cast<double>(rows) * static_cast<double>(cols) * sizeof(double),
      fmt::format("the table of agreement between {} and {} relations", rows / 2, cols / 2));
  rewards_.resize(rows * cols);
}

void RelationTerm::count_meetings(const SparseMatrix& sure) {
  const std::size_t cols = second_.rarities.size();
  const auto by_class = [](const KindLink& link, Index row) { return link.other < row; };
  for (Index i = 0; i < sure.rows; ++i) {
    for (Offset pair = sure.offsets[i]; pair < sure.offsets[i + 1]; ++pair) {
      const Index j = sure.columns[pair];
      const double mass = first_.sizes[i] * second_.sizes[j] * sure.values[pair];
      for (Offset e = first_.offsets[i]; e < first_.offsets[i + 1]; ++e) {
        const KindLink& link = first_.links[e];
        for (Offset other = sure.offsets[link.other]; other < sure.offsets[link.other + 1];
             ++other) {
          const Index l = sure.columns[other];
          const auto end = second_.links.begin() + second_.offsets[l + 1];
          for (auto met =
                   std::lower_bound(second_.links.begin() + second_.offsets[l], end, j, by_class);
               met != end && met->other == j; ++met) {
            rewards_[link.kind * cols + met->kind] +=
                mass * sure.values[other] * link.count * met->count;
          }
        }
      }
    }
  }
}

void RelationTerm::learn(SparseMatrix shares) {
  // This is added to the denominator of the score for how well two edge types correspond, so that
  // types seen together on only a few matched edges score low.
  constexpr double kFewEdges = 5;
  held_ = std::move(shares);
  const SparseMatrix sure = sure_part(held_);
  std::vector<double> u1(sure.rows);
  std::vector<double> u2(sure.cols);
  for (Index i = 0; i < sure.rows; ++i) {
    for (Offset e = sure.offsets[i]; e < sure.offsets[i + 1]; ++e) {
      u1[i] += second_.sizes[sure.columns[e]] * sure.values[e];
      u2[sure.columns[e]] += first_.sizes[i] * sure.values[e];
    }
  }
  std::fill(rewards_.begin(), rewards_.end(), 0);
  count_meetings(sure);
  const std::vector<double> edges1 = sure_edges(first_, u1, false);
  const std::vector<double> edges2 = sure_edges(second_, u2, true);
  for_each_row("kind_agreement", static_cast<Index>(edges1.size()), [&](Index r, int) {
    double* const row = rewards_.data() + r * edges2.size();
    for (std::size_t s = 0; s < edges2.size(); ++s) {
      if (row[s] == 0) continue;
      row[s] *= weight_ * (first_.rarities[r] + second_.rarities[s]) / 2 /
                (kFewEdges + edges1[r] * edges2[s]);
    }
  });
}

}  // namespace fastalign
