#include "pipeline/metrics/match_ranks.hpp"

#include "kernels/data/sparse_plan.hpp"
#include "kernels/runtime/parts.hpp"
#include "pipeline/matches/best_columns.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numeric>
#include <utility>

namespace fastalign {
namespace {

/// Calls visit(i, candidate) for every entry, and returns each row's sum.
template <class Visit>
std::vector<double> for_each_candidate(const SparsePlan& plan, const Visit& visit) {
  const double columns =
      std::accumulate(plan.column_background.begin(), plan.column_background.end(), 0.0);
  std::vector<double> sums(plan.excess.rows());
  const Parts parts(Offset{plan.excess.rows()} * plan.excess.width());
  parts.split("visit_candidates", plan.excess.rows(), [&](Index begin, Index end, int) {
    for (Index i = begin; i < end; ++i) {
      double sum = plan.row_background[i] * columns;
      for (const RowEntry candidate : plan.excess.row(i)) {
        sum += candidate.value;
        visit(i, candidate);
      }
      require_finite(sums[i] = sum, i);
    }
  });
  return sums;
}

/// A true pair for which the sparse plan stores an entry.
struct Found {
  Index column = 0;
  double share = 0;
  size_t pair = 0;
};

struct FoundInColumn {
  size_t begin = 0;
  size_t end = 0;
  double least = HUGE_VAL;
};

/// Sorts the true pairs in `found` by column, and then by descending value in the plan. Returns the
/// range of `found` that each column occupies.
std::vector<FoundInColumn> sort_by_column(std::vector<Found>& found, Index cols) {
  std::vector<FoundInColumn> columns(cols);
  for (const Found& one : found) ++columns[one.column].end;
  size_t start = 0;
  for (FoundInColumn& column : columns) {
    column.begin = start;
    start += std::exchange(column.end, start);
  }
  std::vector<Found> sorted(found.size());
  for (const Found& one : found) sorted[columns[one.column].end++] = one;
  for (FoundInColumn& column : columns) {
    if (column.begin == column.end) continue;
    std::sort(sorted.data() + column.begin, sorted.data() + column.end,
              [](const Found& a, const Found& b) { return a.share > b.share; });
    column.least = sorted[column.end - 1].share;
  }
  found = std::move(sorted);
  return columns;
}

/// Ranks each true pair's entry within its column of the plan. Comparing every entry of a column
/// with every true pair in it could take quadratic time. The pairs are therefore sorted by value,
/// and one binary search for each entry finds the pairs that it outranks.
void place_in_columns(const SparsePlan& plan, std::vector<Found> found,
                      std::vector<Placing>& match_ranks) {
  const std::vector<FoundInColumn> columns = sort_by_column(found, plan.excess.cols());
  // above[k] will be the number of entries in true pair k's column that are larger than the pair's
  // own entry, and level[k] the number that are larger or equal. They are first filled as
  // histograms over each column's sorted pairs, and a prefix sum then gives the counts.
  std::vector<std::atomic<Index>> above(found.size());
  std::vector<std::atomic<Index>> level(found.size());
  for_each_candidate(plan, [&](Index i, RowEntry candidate) {
    const FoundInColumn& column = columns[candidate.column];
    const double share = plan.share(i, candidate);
    if (!(share >= column.least)) return;
    const Found* const begin = found.data() + column.begin;
    const Found* const end = found.data() + column.end;
    ++level[std::partition_point(begin, end, [&](const Found& f) { return f.share > share; }) -
            found.data()];
    const Found* const below =
        std::partition_point(begin, end, [&](const Found& f) { return f.share >= share; });
    if (below != end) ++above[below - found.data()];
  });
  for (size_t k = 0; k < found.size(); ++k) {
    if (k > columns[found[k].column].begin) {
      above[k] += above[k - 1];
      level[k] += level[k - 1];
    }
    match_ranks[found[k].pair] = {above[k], level[k] - above[k]};
  }
}

}  // namespace

bool is_candidate(const SparsePlan& plan, NodePair pair) {
  const Span<RowEntry> row = plan.excess.row(pair.node1);
  return std::any_of(row.begin(), row.end(), [&](RowEntry e) { return e.column == pair.node2; });
}

Placings placings_in(const SparsePlan& plan, const std::vector<NodePair>& pairs) {
  Placings match_ranks{std::vector<Placing>(pairs.size()), std::vector<Placing>(pairs.size())};
  std::vector<Found> found(pairs.size(), {-1, 0, 0});
  const Parts parts(static_cast<Offset>(pairs.size()) * plan.excess.width());
  parts.split("place_in_rows", pairs.size(), [&](size_t begin, size_t end, int) {
    for (size_t k = begin; k < end; ++k) {
      if (!is_candidate(plan, pairs[k])) continue;
      const auto [i, j] = pairs[k];
      const double share = plan.share_at(i, j);
      require_finite(share, i);
      for (const RowEntry other : plan.excess.row(i)) {
        match_ranks.forward[k].count(plan.share(i, other), share);
      }
      found[k] = {j, share, k};
    }
  });
  const auto is_absent = [](const Found& one) { return one.column < 0; };
  found.erase(std::remove_if(found.begin(), found.end(), is_absent), found.end());
  place_in_columns(plan, std::move(found), match_ranks.reverse);
  return match_ranks;
}

MarginalError marginal_error_of(const SparsePlan& plan) {
  const double rows = plan.excess.rows();
  // The sums are in fixed point, so that the order of the threads changes no bit.
  constexpr double kUnit = 0x1p-31;
  std::vector<std::atomic<std::int64_t>> columns(plan.excess.cols());
  const auto add = [&](Index, RowEntry entry) {
    if (entry.value >= kUnit / 2 && std::isfinite(entry.value))
      columns[entry.column] += std::llrint(entry.value / kUnit);
  };
  MarginalError error;
  for (const double sum : for_each_candidate(plan, add)) {
    error.rows += std::abs(sum - 1) / rows;
  }
  const double background =
      std::accumulate(plan.row_background.begin(), plan.row_background.end(), 0.0);
  for (Index j = 0; j < plan.excess.cols(); ++j) {
    const double sum =
        (kUnit * static_cast<double>(columns[j]) + background * plan.column_background[j]) / rows;
    error.columns += std::abs(sum - 1.0 / plan.excess.cols());
  }
  return error;
}

}  // namespace fastalign
