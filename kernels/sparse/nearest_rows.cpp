#include <fastalign/kernels/base/optional_parts.hpp>
#include <fastalign/kernels/runtime/runtime.hpp>
#include <fastalign/kernels/sparse/attributes.hpp>

#include <fastalign/kernels/cpu/plain_rows.hpp>
#include <fastalign/kernels/library/blas.hpp>
#include <fastalign/kernels/library/hnsw.hpp>
#include <fastalign/kernels/matrices/ordering.hpp>
#include <fastalign/kernels/runtime/region.hpp>
#include <fastalign/kernels/sparse/ranking.hpp>

#include <limits>

namespace fastalign::sparse {
namespace {

// A tile of products stays in the last cache between the GEMM and the scan.
constexpr Index kTileRows = 1024;
constexpr Index kTileColumns = 1024;
/// More indexes are built sooner, side by side, but each must then be searched.
constexpr int kMostIndexes = 4;

bool precedes(RowEntry a, RowEntry b, std::uint32_t salt) {
  return rank_key(a.value, a.column, salt) > rank_key(b.value, b.column, salt);
}

/// A row of the result as a heap, with the worst in front.
class Nearest {
 public:
  Nearest(const ShortRows& result, Index i)
      : heap_(result.room(i)),
        size_(result.length(i)),
        room_(result.width()),
        salt_(salt_of_row(i)) {}

  /// No smaller product gets in.
  float least() const { return size_ < room_ ? std::numeric_limits<float>::min() : heap_[0].value; }

  void offer(RowEntry entry) {
    if (entry.value < least()) return;
    const auto order = [&](RowEntry a, RowEntry b) { return precedes(a, b, salt_); };
    if (size_ == room_) {
      if (!order(entry, heap_[0])) return;
      std::pop_heap(heap_, heap_ + size_--, order);
    }
    heap_[size_++] = entry;
    std::push_heap(heap_, heap_ + size_, order);
  }

 private:
  RowEntry* heap_;
  Index& size_;
  Index room_;
  std::uint32_t salt_;
};

void scan(const float* products, Index count, Index first_column, Nearest nearest) {
  constexpr Index kRun = 128;
  const auto& loops = cpu::PlainRows<float>::best();
  for (Index first = 0; first < count; first += kRun) {
    const Index end = std::min(first + kRun, count);
    const float least = nearest.least();
    if (loops.largest(products + first, end - first) < least) continue;
    for (Index j = first; j < end; ++j) {
      if (products[j] >= least) nearest.offer({first_column + j, products[j]});
    }
  }
}

void search_all_pairs(const DenseMatrix& first, const DenseMatrix& second,
                      const ShortRows& result) {
  const Block memory =
      allocate("attribute_products", DenseMatrix::footprint(kTileRows, kTileColumns, Element::f32));
  for (Index row = 0; row < first.rows(); row += kTileRows) {
    const DenseMatrix left = first.slab(row, std::min(kTileRows, first.rows() - row));
    for (Index column = 0; column < second.rows(); column += kTileColumns) {
      const DenseMatrix right = second.slab(column, std::min(kTileColumns, second.rows() - column));
      const DenseMatrix tile(memory, left.rows(), right.rows(), Element::f32);
      library::gemm(left, right, library::Second::transposed, tile);
      for_each_row("scan_products", tile.rows(), [&](Index i, int) {
        scan(tile.row<float>(i), tile.cols(), column, {result, row + i});
      });
    }
  }
}

/// Each index is built by one thread, which alone makes it the same in every run.
void search_indexes(const DenseMatrix& first, const DenseMatrix& second, const ShortRows& result) {
  const auto has_length = [](const DenseMatrix& x, Index i) {
    return cpu::PlainRows<float>::best().largest_magnitude(x.row<float>(i), x.cols()) > 0;
  };
  const int count = std::min(thread_count(), kMostIndexes);
  std::vector<std::unique_ptr<library::HnswIndex>> indexes(count);
  for_each_row("build_indexes", count, [&](Index part, int) {
    indexes[part] = std::make_unique<library::HnswIndex>(second.cols(), second.rows() / count + 1);
    for (Offset j = part; j < second.rows(); j += count) {
      const auto row = static_cast<Index>(j);
      if (has_length(second, row)) indexes[part]->add(second.row<float>(row), row);
    }
  });
  for (const auto& index : indexes) {
    for_each_row("search_indexes", first.rows(), [&](Index i, int) {
      if (!has_length(first, i)) return;
      Nearest nearest(result, i);
      for (const RowEntry found : index->nearest(first.row<float>(i), result.width())) {
        nearest.offer(found);
      }
    });
  }
}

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

bool index_pays(Index rows1, Index rows2) {
  // Indexing or searching for a row takes about as long as this many exact products.
  constexpr double kProductsPerRow = 65536;
  const double rows = static_cast<double>(rows1) + rows2;
  return static_cast<double>(rows1) * rows2 > kProductsPerRow * rows;
}

Search search_for(Index rows1, Index rows2) {
  return index_pays(rows1, rows2) && why_left_out("hnswlib").empty() ? Search::approximate
                                                                     : Search::exact;
}

ShortRows nearest_rows(const SparseMatrix& first, const SparseMatrix& second, Index count,
                       Search search) {
  const Region region("attribute_neighbours");
  const Groups groups = groups_of(second);
  const ShortRows nearest_groups("nearest_groups", first.rows, groups.distinct.rows, count);
  const auto find = search == Search::exact ? search_all_pairs : search_indexes;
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
  if (search == Search::exact) {
    const auto tile =
        static_cast<double>(DenseMatrix::footprint(kTileRows, kTileColumns, Element::f32));
    return {operands, 2.0 * rows1 * rows2 * width, operands + tile};
  }
  // The least that a search does: it keeps this many rows in view.
  const double products = (static_cast<double>(rows1) + rows2) * library::HnswIndex::kBeam;
  return {operands, 2 * products * width, operands + library::HnswIndex::footprint(width, rows2)};
}

}  // namespace fastalign::sparse
