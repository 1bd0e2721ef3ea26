#include "kernels/solvers/sparse/row_search.hpp"

#include "kernels/devices/cpu/plain_rows.hpp"
#include "kernels/devices/cpu/selection.hpp"
#include "kernels/operations/gemm.hpp"
#include "kernels/operations/passes.hpp"
#include "kernels/solvers/sparse/ranking.hpp"
#include "kernels/solvers/sparse/rows.hpp"

#include <array>
#include <cmath>
#include <limits>
#include <numeric>

namespace fastalign::sparse {
namespace {

using Members = std::vector<Index>;

/// The nearest neighbours found so far for one row, as a heap with the worst at the top.
class Nearest {
 public:
  Nearest(const ShortRows& result, Index i)
      : heap_(result.room(i)),
        size_(result.length(i)),
        room_(result.width()),
        salt_(salt_of_row(i)) {}

  /// Returns the smallest dot product that can still enter the heap of nearest neighbours.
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

bool has_length(const DenseMatrix& x, Index i) {
  return cpu::PlainRows<float>::best().largest_magnitude(x.row<float>(i), x.cols()) > 0;
}

Members all_rows_of(const DenseMatrix& x) {
  Members rows(x.rows());
  std::iota(rows.begin(), rows.end(), 0);
  return rows;
}

/// Copies the listed rows of x to the top of `room`, and returns a view of the copies.
DenseMatrix copy_of(const DenseMatrix& x, const Index* rows, Index count, const DenseMatrix& room) {
  constexpr Index kAhead = 4;
  const Index width = round_up(x.cols(), kLanes);
  for_each_row("copy_rows", count, [&](Index k, int) {
    prefetch(x.row<float>(rows[std::min(k + kAhead, count - 1)]), std::min(width, 256));
    std::copy_n(x.row<float>(rows[k]), width, room.row<float>(k));
  });
  return room.slab(0, count);
}

/// Computes dot products between chosen rows of two matrices, a tile at a time, and keeps each
/// row's largest in `result`.
class Comparison {
 public:
  Comparison(const DenseMatrix& first, const DenseMatrix& second, const ShortRows& result)
      : first_(first), second_(second), result_(result) {}

  void run(const Members& queries, const Members& members) const {
    const auto tile_of = [](const Members& rows, std::size_t at) {
      return static_cast<Index>(std::min<std::size_t>(kSearchTile, rows.size() - at));
    };
    for (std::size_t column = 0; column < members.size(); column += kSearchTile) {
      const DenseMatrix right =
          copy_of(second_, &members[column], tile_of(members, column), right_);
      for (std::size_t row = 0; row < queries.size(); row += kSearchTile) {
        const DenseMatrix left = copy_of(first_, &queries[row], tile_of(queries, row), left_);
        const DenseMatrix tile(products_, left.rows(), right.rows(), Element::f32);
        library::gemm(left, right, library::Second::transposed, tile);
        scan(tile, &queries[row], &members[column]);
      }
    }
  }

 private:
  void scan(const DenseMatrix& tile, const Index* queries, const Index* members) const {
    on_each_worker("scan_products", [&](int worker) {
      std::array<Index, kSearchTile + kLanes> places{};
      const Range share = share_of(tile.rows(), worker);
      for (Index k = share.begin; k < share.end; ++k) {
        const Index ahead = queries[std::min(k + 4, share.end - 1)];
        prefetch(result_.room(ahead), result_.width());
        prefetch(&result_.length(ahead));
        const float* products = tile.row<float>(k);
        Nearest nearest(result_, queries[k]);
        // If this row has no nearest neighbours yet, only its largest dot products in the tile can
        // become one, so the others are not tried.
        const Index found =
            result_.length(queries[k]) == 0 && tile.cols() > result_.width()
                ? cpu::places_of_largest(products, tile.cols(), result_.width(), places.data())
                : cpu::places_from(nearest.least(), products, tile.cols(), places.data());
        for (Index f = 0; f < found; ++f) nearest.offer({members[places[f]], products[places[f]]});
      }
    });
  }

  const DenseMatrix& first_;
  const DenseMatrix& second_;
  const ShortRows& result_;
  DenseMatrix left_{"compared_rows", std::min(kSearchTile, first_.rows()), first_.cols(),
                    Element::f32};
  DenseMatrix right_{"compared_rows", std::min(kSearchTile, second_.rows()), second_.cols(),
                     Element::f32};
  Block products_ =
      allocate("row_products", DenseMatrix::footprint(kSearchTile, kSearchTile, Element::f32));
};

/// Lists, for each k-means centre, the rows that have it among their `most` nearest centres. A row
/// that has a positive dot product with fewer than `most` centres also goes into an extra, last
/// list, so that rows with only rare attributes are still compared.
std::vector<Members> lists_of(const DenseMatrix& x, const Members& rows, const DenseMatrix& centres,
                              Index most) {
  const ShortRows nearest("nearest_centres", x.rows(), centres.rows(), most);
  Comparison(x, centres, nearest).run(rows, all_rows_of(centres));
  std::vector<Members> lists(centres.rows() + 1);
  for (const Index i : rows) {
    for (const RowEntry centre : nearest.row(i)) lists[centre.column].push_back(i);
    if (nearest.length(i) < most && has_length(x, i)) lists.back().push_back(i);
  }
  return lists;
}

/// Finds the cluster centres for the approximate search, by spherical k-means on a sample of the
/// rows.
DenseMatrix centres_of(const DenseMatrix& x) {
  constexpr Index kSampledPerList = 64;
  constexpr int kRounds = 4;
  const Index count = list_count(x.rows());
  Members sample(std::min(x.rows(), kSampledPerList * count));
  for (std::size_t k = 0; k < sample.size(); ++k) {
    sample[k] = static_cast<Index>(k * x.rows() / sample.size());
  }
  Members seeds(count);
  for (std::size_t c = 0; c < seeds.size(); ++c) seeds[c] = sample[c * sample.size() / count];
  DenseMatrix centres = copy_of(x, seeds.data(), count, {"centres", count, x.cols(), Element::f32});
  for (int round = 0; round < kRounds; ++round) {
    const std::vector<Members> lists = lists_of(x, sample, centres, 1);
    for_each_row("move_centres", count, [&](Index c, int) {
      float* centre = centres.row<float>(c);
      for (const Index i : lists[c]) {
        std::transform(centre, centre + x.cols(), x.row<float>(i), centre, std::plus<>());
      }
    });
    normalize_rows(centres);
  }
  return centres;
}

}  // namespace

Index list_count(Index rows) {
  // This caps the mean size of a k-means cluster. With larger clusters, comparing a query with
  // their members would cost more than is saved by having fewer centres.
  constexpr Index kLongestList = 512;
  return std::max(static_cast<Index>(std::sqrt(rows)), rows / kLongestList);
}

void search_all_pairs(const DenseMatrix& first, const DenseMatrix& second,
                      const ShortRows& result) {
  Comparison(first, second, result).run(all_rows_of(first), all_rows_of(second));
}

void search_lists(const DenseMatrix& first, const DenseMatrix& second, const ShortRows& result) {
  const DenseMatrix centres = centres_of(second);
  const std::vector<Members> members = lists_of(second, all_rows_of(second), centres, 1);
  const std::vector<Members> queries = lists_of(first, all_rows_of(first), centres, kProbedLists);
  const Comparison comparison(first, second, result);
  for (std::size_t list = 0; list < members.size(); ++list) {
    comparison.run(queries[list], members[list]);
  }
}

}  // namespace fastalign::sparse
