#include "kernels/solvers/sparse/rare_columns.hpp"

#include "kernels/solvers/sparse/accumulator.hpp"
#include "kernels/solvers/sparse/attributes.hpp"
#include "kernels/solvers/sparse/ranking.hpp"
#include "kernels/solvers/sparse/rows.hpp"

#include <numeric>

namespace fastalign::sparse {
namespace {

std::vector<double> column_lengths(const SparseMatrix& x) {
  std::vector<double> lengths(x.cols);
  for (const Index column : x.columns) ++lengths[column];
  return lengths;
}

}  // namespace

RareColumns::RareColumns(const SparseMatrix& first, const SparseMatrix& second, double dense_pairs)
    : first_(first), second_(second), places_(first.cols) {
  // These estimate the time of each operation of the nearest-neighbour search, relative to one
  // multiplication in a GEMM.
  constexpr double kVisit = 200;
  constexpr double kProductTerm = 20;
  constexpr double kDenseScan = 16;
  constexpr double kDenseEntry = 100;

  const std::vector<double> lengths1 = column_lengths(first);
  const std::vector<double> lengths2 = column_lengths(second);
  const auto visits_of = [&](Index k) { return lengths1[k] * lengths2[k]; };
  std::vector<Index> order(first.cols);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](Index a, Index b) { return visits_of(a) < visits_of(b); });

  const double per_column = dense_pairs + kDenseEntry * (1.0 * first.rows + second.rows);
  double common_terms = static_cast<double>(second.nonzeros()) / std::max(1, second.rows);
  double least = per_column * first.cols + kDenseScan * dense_pairs;
  double visits = 0;
  Index rare = 0;
  for (Index count = 1; count <= first.cols; ++count) {
    visits += visits_of(order[count - 1]);
    common_terms -= lengths2[order[count - 1]] / std::max(1, second.rows);
    const double cost = visits * (kVisit + kProductTerm * common_terms) +
                        per_column * (first.cols - count) +
                        (count < first.cols ? kDenseScan * dense_pairs : 0);
    if (cost >= least) continue;
    least = cost;
    rare = count;
  }
  for (Index k = 0; k < rare; ++k) places_[order[k]] = -1;
  for (Index& place : places_) place = place < 0 ? -1 : common_++;
}

SparseMatrix RareColumns::without(const SparseMatrix& x) const {
  SparseMatrix rest{x.rows, common_, {0}, {}, {}};
  for (Index i = 0; i < x.rows; ++i) {
    for (Offset at = x.offsets[i]; at < x.offsets[i + 1]; ++at) {
      if (places_[x.columns[at]] < 0) continue;
      rest.columns.push_back(places_[x.columns[at]]);
      rest.values.push_back(x.values[at]);
    }
    rest.offsets.push_back(static_cast<Offset>(rest.values.size()));
  }
  return rest;
}

void RareColumns::improve(const ShortRows& nearest) const {
  const SparseMatrix index = transposed(second_);
  const AttributeRows common1(without(first_));
  const AttributeRows common2(without(second_));
  for_each_uneven_row("rare_attributes", first_.rows, [&] {
    return [&, shared = Accumulator<float>(second_.rows), dots = AttributeDots(common1, common2),
            ranking = Ranking(), scratch = std::vector<float>()](Index i) mutable {
      const auto for_each_rare = [&](const auto& visit) {
        for (Offset at = first_.offsets[i]; at < first_.offsets[i + 1]; ++at) {
          if (places_[first_.columns[at]] < 0) visit(first_.columns[at], first_.values[at]);
        }
      };
      Offset visits = 0;
      for_each_rare([&](Index k, double /*value*/) { visits += index.row_length(k); });
      if (visits == 0) return;
      shared.collect(nearest.row(i), visits, [&](const auto& sum_of) {
        for_each_rare([&](Index k, double value) {
          for (Offset at = index.offsets[k]; at < index.offsets[k + 1]; ++at)
            sum_of(index.columns[at]) += static_cast<float>(value * index.values[at]);
        });
      });
      float* products = room_in(scratch, shared.size());
      std::fill_n(products, shared.size(), 0);
      if (common_ > 0) dots.compute(i, shared.keys(), shared.size(), products);
      for (Index k = 0; k < shared.size(); ++k) products[k] += shared.sums()[k];
      Index& length = nearest.length(i) = 0;
      for (const Index k :
           ranking.best(products, shared.keys(), shared.size(), nearest.width(), salt_of_row(i))) {
        if (products[k] > 0) nearest.room(i)[length++] = {shared.keys()[k], products[k]};
      }
    };
  });
}

}  // namespace fastalign::sparse
