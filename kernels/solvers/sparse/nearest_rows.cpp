#include "kernels/solvers/sparse/attributes.hpp"

#include "kernels/data/ordering.hpp"
#include "kernels/runtime/runtime.hpp"
#include "kernels/solvers/sparse/ranking.hpp"
#include "kernels/solvers/sparse/rare_columns.hpp"
#include "kernels/solvers/sparse/row_search.hpp"

#include <algorithm>

namespace fastalign::sparse {
namespace {

/// The rows of a matrix, with equal rows grouped together. Categorical attributes make large
/// groups, which would tie in every comparison and mislead the approximate search.
struct Groups {
  SparseMatrix distinct;       ///< one row from each group
  std::vector<Index> members;  ///< all the rows, ordered by group
  std::vector<Index> starts;   ///< each group's first index in `members`, then the total
};

Groups groups_of(const SparseMatrix& x) {
  std::vector<std::pair<std::uint64_t, Index>> colours(x.rows);
  for_each_row("colour_rows", x.rows, [&](Index i, int) { colours[i] = {mix_row(0, x, i), i}; });
  std::sort(colours.begin(), colours.end());
  Groups groups;
  std::vector<Index> firsts;
  for (Index k = 0; k < x.rows; ++k) {
    groups.members.push_back(colours[k].second);
    if (k > 0 && colours[k].first == colours[k - 1].first) continue;
    groups.starts.push_back(k);
    firsts.push_back(colours[k].second);
  }
  groups.starts.push_back(x.rows);
  groups.distinct = rows_in_order(x, firsts);
  return groups;
}

/// Expands a nearest-neighbour search over groups of equal rows into one over single rows, by
/// replacing each group found with its members. Each query starts at a different member, so that
/// the queries do not all pick the same ones.
void take_members(const Groups& groups, const ShortRows& nearest_groups, const ShortRows& result) {
  for_each_row("take_members", result.rows(), [&](Index i, int) {
    const Span<RowEntry> found = nearest_groups.row(i);
    const std::uint32_t salt = salt_of_row(i);
    std::sort(found.begin(), found.end(),
              [&](RowEntry a, RowEntry b) { return precedes(a, b, salt); });
    Index& length = result.length(i);
    for (const auto [group, product] : found) {
      const Offset size = groups.starts[group + 1] - groups.starts[group];
      for (Offset k = 0; k < size && length < result.width(); ++k) {
        result.room(i)[length++] = {groups.members[groups.starts[group] + (salt + k) % size],
                                    product};
      }
    }
  });
}

/// Finds nearest rows in `second`, searching only one of each set of equal rows. find(distinct)
/// must return the nearest rows among the distinct ones.
template <class Find>
ShortRows search_distinct_rows(const SparseMatrix& second, Index count, const Find& find) {
  const Groups groups = groups_of(second);
  const ShortRows nearest_groups = find(groups.distinct);
  ShortRows result("attribute_neighbours", nearest_groups.rows(), second.rows, count);
  take_members(groups, nearest_groups, result);
  return result;
}

ShortRows search_densely(const SparseMatrix& first, const SparseMatrix& second, Index count,
                         Search search) {
  ShortRows nearest("nearest_groups", first.rows, second.rows, count);
  if (first.cols == 0) return nearest;
  const auto find = search == Search::exact ? search_all_pairs : search_lists;
  find(to_dense("attributes", first, Element::f32), to_dense("attributes", second, Element::f32),
       nearest);
  return nearest;
}

/// Returns how many dot products the GEMM-based nearest-neighbour search computes.
double compared_pairs(Index rows1, Index rows2, Search search) {
  if (search == Search::exact) return static_cast<double>(rows1) * rows2;
  const double lists = list_count(rows2);
  return rows1 * (lists + std::min(1.0, kProbedLists / lists) * rows2) + rows2 * lists;
}

}  // namespace

Search search_for(Index rows1, Index rows2) {
  // The approximate search is chosen only if it needs this many times fewer dot products than the
  // exact one, since it misses some neighbours and its small GEMMs run slower than large ones.
  constexpr double kLeastSaving = 10;
  return compared_pairs(rows1, rows2, Search::exact) >
                 kLeastSaving * compared_pairs(rows1, rows2, Search::lists)
             ? Search::lists
             : Search::exact;
}

ShortRows nearest_rows(const SparseMatrix& first, const SparseMatrix& second, Index count,
                       Search search) {
  return search_distinct_rows(second, count, [&](const SparseMatrix& distinct) {
    const RareColumns rare(first, distinct, compared_pairs(first.rows, distinct.rows, search));
    if (rare.empty()) return search_densely(first, distinct, count, search);
    ShortRows nearest =
        search_distinct_rows(rare.without(distinct), count, [&](const SparseMatrix& common) {
          return search_densely(rare.without(first), common, count, search);
        });
    rare.improve(nearest);
    return nearest;
  });
}

Work nearest_rows_work(Index rows1, Index rows2, Index width, Index count, Search search) {
  const double operands = static_cast<double>(DenseMatrix::footprint(rows1, width, Element::f32) +
                                              DenseMatrix::footprint(rows2, width, Element::f32)) +
                          2 * ShortRows::footprint(rows1, count) + 12.0 * rows2 * width;
  const auto tiles = static_cast<double>(
      DenseMatrix::footprint(kSearchTile, kSearchTile + 2 * width, Element::f32));
  const double probes = search == Search::lists ? 2 * ShortRows::footprint(rows1, kProbedLists) : 0;
  return {operands, 2 * compared_pairs(rows1, rows2, search) * width, operands + tiles + probes};
}

}  // namespace fastalign::sparse
