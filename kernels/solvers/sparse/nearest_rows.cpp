#include "kernels/solvers/sparse/attributes.hpp"

#include "kernels/data/ordering.hpp"
#include "kernels/runtime/runtime.hpp"
#include "kernels/solvers/sparse/ranking.hpp"
#include "kernels/solvers/sparse/row_search.hpp"

#include <algorithm>

namespace fastalign::sparse {
namespace {

/// The rows of a matrix in groups of equal ones. Categories make large groups, which would tie in
/// every comparison of a search, and trap that of an index.
struct Groups {
  SparseMatrix distinct;       ///< one row of each
  std::vector<Index> members;  ///< group after group
  std::vector<Index> starts;   ///< of each among those, and their count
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

/// From the nearest groups to their members. Each row enters a group at a place of its own.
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

}  // namespace

Search search_for(Index rows1, Index rows2) {
  // The exact search may take this many products for each row.
  constexpr double kProductsPerRow = 65536;
  const double rows = static_cast<double>(rows1) + rows2;
  return static_cast<double>(rows1) * rows2 > kProductsPerRow * rows ? Search::lists
                                                                     : Search::exact;
}

ShortRows nearest_rows(const SparseMatrix& first, const SparseMatrix& second, Index count,
                       Search search) {
  const Groups groups = groups_of(second);
  const ShortRows nearest_groups("nearest_groups", first.rows, groups.distinct.rows, count);
  const auto find = search == Search::exact ? search_all_pairs : search_lists;
  find(to_dense("attributes", first, Element::f32),
       to_dense("attributes", groups.distinct, Element::f32), nearest_groups);
  ShortRows result("attribute_neighbours", first.rows, second.rows, count);
  take_members(groups, nearest_groups, result);
  return result;
}

Work nearest_rows_work(Index rows1, Index rows2, Index width, Index count, Search search) {
  const double operands = static_cast<double>(DenseMatrix::footprint(rows1, width, Element::f32) +
                                              DenseMatrix::footprint(rows2, width, Element::f32)) +
                          2 * ShortRows::footprint(rows1, count) + 12.0 * rows2 * width;
  const auto tiles = static_cast<double>(
      DenseMatrix::footprint(kSearchTile, kSearchTile + 2 * width, Element::f32));
  if (search == Search::exact) return {operands, 2.0 * rows1 * rows2 * width, operands + tiles};
  const double lists = list_count(rows2);
  const double compared = std::min(1.0, kProbedLists / lists) * rows2;
  return {operands, 2 * (rows1 * (lists + compared) + rows2 * lists) * width,
          operands + tiles + 2 * ShortRows::footprint(rows1, kProbedLists)};
}

}  // namespace fastalign::sparse
