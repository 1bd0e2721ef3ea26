// Once rows settle, most candidates hold too little of them to show in any sum. So a round scales
// every entry once, in the log domain, and goes on with those that matter, for as long as the
// scalings are too small to have raised another.

#include <fastalign/kernels/sparse/sinkhorn.hpp>

#include <fastalign/kernels/runtime/region.hpp>
#include <fastalign/kernels/sparse/row_shares.hpp>

#include <utility>

namespace fastalign::sparse {
namespace {

/// The most of its row that an entry which is left out may come to hold.
constexpr double kMostMissed = 1e-5;
/// Growths of the scalings that a round allows for. The less, the fewer entries it needs.
constexpr double kUsualGrowth = 1e3;
constexpr double kLargestGrowth = 1e7;
/// A column that is emptier than this takes more than one round to fill.
constexpr double kLeastColumnSum = 1e-30;
constexpr Index kPrefetchDistance = 24;
constexpr std::size_t kSinglesAhead = 48;

/// Side by side, so that an entry's two accesses to its column are one cache miss.
struct ScaledColumn {
  float scale = 0;
  float sum = 0;
};

struct Row {
  Index length = 0;
  float background = 0;
};

struct Single {
  RowEntry entry;
  float background = 0;
};

/// A worker's rows, and its own copy of the columns.
struct Part {
  Range rows;
  Block memory;
  RowEntry* entries = nullptr;  ///< those that matter, row after row
  std::vector<Single> singles;  ///< the rows with one such entry, which need no inner loop
  std::vector<Row> longer;
  Buffer<ScaledColumn> columns;
  double background = 0;     ///< Σ a u over its rows
  float largest_scale = 0;   ///< of its rows, and then of its share of the columns
  double column_weight = 0;  ///< Σ b v over its share of the columns
};

class Rounds {
 public:
  explicit Rounds(const ShortRows& kernel)
      : kernel_(kernel),
        parts_(thread_count()),
        scales_("column_scales", kernel.cols()),
        next_scales_("column_scales", kernel.cols()) {
    on_each_worker("sinkhorn_parts", [&](int worker) {
      Part& part = parts_[worker];
      part.rows = share_of(kernel.rows(), worker);
      const Offset room = Offset{part.rows.end - part.rows.begin} * kernel.width();
      part.memory = allocate("sinkhorn_entries", sizeof(RowEntry) * (room + kPrefetchDistance));
      part.entries = reinterpret_cast<RowEntry*>(part.memory.get());
      part.singles.reserve(part.rows.end - part.rows.begin);
      part.longer.reserve(part.rows.end - part.rows.begin);
      part.columns = Buffer<ScaledColumn>("sinkhorn_columns", kernel.cols());
    });
  }

  /// Returns how many iterations it did: from 1 to `most`.
  Offset run(Offset most, double most_growth, const Buffer<float>& log_scales) {
    const ColumnShares shares(log_scales);
    on_each_worker("sinkhorn_start", [&](int worker) {
      scale_every_entry(parts_[worker], shares, static_cast<float>(kMostMissed / most_growth));
    });
    double growth = scale_columns(shares);
    Offset done = 0;
    // An iteration that ends on too large a growth may have missed an entry. Unless it is the
    // first, it does not count, and the next round does it again.
    do {
      std::swap(scales_, next_scales_);
      if (++done == most || growth > most_growth) break;
      const double weight = total(&Part::column_weight);
      on_each_worker("sinkhorn_rows", [&](int worker) { scale_rows(parts_[worker], weight); });
      growth = largest_scale();
      growth *= scale_columns(shares);
    } while (growth <= most_growth);
    for_each_row("absorb_scales", kernel_.cols(),
                 [&](Index j, int) { log_scales[j] += std::log(scales_[j]); });
    return done;
  }

 private:
  double total(double Part::*field) const {
    double sum = 0;
    for (const Part& part : parts_) sum += part.*field;
    return sum;
  }

  double largest_scale() const {
    float largest = 0;
    for (const Part& part : parts_) largest = std::max(largest, part.largest_scale);
    return largest;
  }

  void scale_every_entry(Part& part, const ColumnShares& column_shares, float negligible) {
    std::vector<float> scratch;
    float* shares = room_in(scratch, kernel_.width() + 1);
    ScaledColumn* columns = part.columns.data();
    RowEntry* next = part.entries;
    double background = 0;
    part.singles.clear();
    part.longer.clear();
    for (Index i = part.rows.begin; i < part.rows.end; ++i) {
      const Span<RowEntry> row = kernel_.row(i);
      for (const RowEntry entry : row) prefetch(columns + entry.column);
      const float own_background = column_shares.scale_row(kernel_, i, shares);
      background += own_background;
      const RowEntry* first = next;
      for (Index k = 0; k < row.size; ++k) {
        columns[row[k].column].sum += shares[k];
        *next = {row[k].column, shares[k]};
        next += shares[k] > negligible ? 1 : 0;
      }
      if (next == first + 1) {
        part.singles.push_back({*--next, own_background});
      } else {
        part.longer.push_back({static_cast<Index>(next - first), own_background});
      }
    }
    std::fill_n(next, kPrefetchDistance, RowEntry{});
    part.background = background;
  }

  void scale_rows(Part& part, double column_weight) const {
    const auto weight = static_cast<float>(column_weight);
    ScaledColumn* columns = part.columns.data();
    const RowEntry* entries = part.entries;
    double background = 0;
    float largest = 0;
    const Single* const singles = part.singles.data();
    for (std::size_t i = 0, count = part.singles.size(); i < count; ++i) {
      prefetch(columns + singles[std::min(i + kSinglesAhead, count - 1)].entry.column);
      const auto [entry, own_background] = singles[i];
      ScaledColumn& column = columns[entry.column];
      const float scale = 1 / (own_background * weight + entry.value * column.scale);
      column.sum += entry.value * scale;
      background += own_background * scale;
      largest = std::max(largest, scale);
    }
    for (const Row row : part.longer) {
      float sum = row.background * weight;
      for (Index k = 0; k < row.length; ++k) {
        prefetch(columns + entries[k + kPrefetchDistance].column);
        sum += entries[k].value * columns[entries[k].column].scale;
      }
      const float scale = 1 / sum;
      for (Index k = 0; k < row.length; ++k) {
        columns[entries[k].column].sum += entries[k].value * scale;
      }
      background += row.background * scale;
      largest = std::max(largest, scale);
      entries += row.length;
    }
    part.background = background;
    part.largest_scale = largest;
  }

  /// Into next_scales_, and the workers' copies. Returns the largest.
  double scale_columns(const ColumnShares& shares) {
    const double background = total(&Part::background);
    const double marginal = static_cast<double>(kernel_.rows()) / kernel_.cols();
    on_each_worker("sinkhorn_columns", [&](int worker) {
      const Range own = share_of(kernel_.cols(), worker);
      double weight = 0;
      float largest = 0;
      for (Index j = own.begin; j < own.end; ++j) {
        double sum = background * shares[j];
        for (const Part& part : parts_) sum += part.columns[j].sum;
        const auto scale = static_cast<float>(marginal / std::max(sum, kLeastColumnSum * marginal));
        for (const Part& part : parts_) part.columns[j] = {scale, 0};
        next_scales_[j] = scale;
        weight += shares[j] * scale;
        largest = std::max(largest, scale);
      }
      parts_[worker].column_weight = weight;
      parts_[worker].largest_scale = largest;
    });
    return largest_scale();
  }

  const ShortRows& kernel_;
  std::vector<Part> parts_;
  Buffer<float> scales_;  ///< v, over what it was when the round began
  Buffer<float> next_scales_;
};

}  // namespace

void scale_columns(const ShortRows& kernel, Offset iterations,
                   const Buffer<float>& log_column_scales) {
  const Region region("sparse_sinkhorn");
  Rounds rounds(kernel);
  // Scalings move most in the first iterations, so a second round may well be calm.
  for (Offset round = 0; iterations > 0; ++round) {
    iterations -=
        rounds.run(iterations, round < 2 ? kUsualGrowth : kLargestGrowth, log_column_scales);
  }
}

Work scale_columns_work(Index rows, Index cols, Index width, Offset iterations, int threads) {
  const double kernel = ShortRows::footprint(rows, width);
  const double vectors =
      static_cast<double>(sizeof(Row)) * rows +
      static_cast<double>(sizeof(ScaledColumn) * threads + 3 * sizeof(float)) * cols;
  const auto count = static_cast<double>(iterations);
  return {kernel + count * (vectors + static_cast<double>(sizeof(RowEntry)) * rows),
          6.0 * rows * width + count * (9.0 * rows + 5.0 * cols),
          kernel + vectors + static_cast<double>(sizeof(Single)) * rows};
}

}  // namespace fastalign::sparse
