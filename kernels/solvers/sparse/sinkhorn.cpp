// Once rows converge, most stored entries are too small to affect any sum. So Sinkhorn runs in
// rounds. A round scales every entry once, in the log domain, and then iterates only on the
// significant entries. It ends when the scalings have grown enough that another entry could matter.

#include "kernels/solvers/sparse/sinkhorn.hpp"

#include "kernels/solvers/sparse/column_sums.hpp"
#include "kernels/solvers/sparse/row_shares.hpp"

#include <utility>

namespace fastalign::sparse {
namespace {

/// An entry that Sinkhorn skips as negligible may grow to at most this fraction of its row.
constexpr double kMostMissed = 1e-5;
/// Sinkhorn skips negligible entries, and chooses again which to skip once its scalings have grown
/// by one of these factors. A smaller factor lets it skip more entries.
constexpr double kUsualGrowth = 1e3;
constexpr double kLargestGrowth = 1e7;
/// A column's sum is taken to be at least this fraction of its marginal, so that its Sinkhorn
/// scaling cannot overflow. A column with a smaller sum needs several updates to reach its
/// marginal.
constexpr double kLeastColumnSum = 1e-30;
constexpr Index kPrefetchDistance = 24;
constexpr std::size_t kSinglesAhead = 48;

struct Row {
  Index length = 0;
  float background = 0;
};

struct Single {
  RowEntry entry;
  float background = 0;
};

/// One worker's rows, and its partial results.
struct Part {
  Range rows;
  /// Holds the entries that are large enough to iterate on, row after row. Most of this memory is
  /// never touched, and so takes no physical pages.
  std::unique_ptr<std::byte[]> room;  // NOLINT(*-c-arrays)
  RowEntry* entries = nullptr;
  /// The rows with only one non-negligible entry, which are kept apart to avoid an inner loop.
  std::vector<Single> singles;
  std::vector<Row> longer;
  /// The mass of this worker's rows that lies outside their stored entries.
  double background = 0;
  /// The largest Sinkhorn scaling of this worker's rows, or of its columns once they are scaled.
  float largest_scale = 0;
  /// The entries that the plan does not store are approximated by a matrix of rank one, a bᵀ. This
  /// is the sum of b_j times column j's Sinkhorn scaling, over this worker's columns.
  double column_weight = 0;
  /// The L1 error of this worker's column sums against their marginal, before they are rescaled.
  double column_error = 0;
};

template <class Columns>
class Rounds final : public ColumnScaler {
 public:
  explicit Rounds(const ShortRows& kernel)
      : kernel_(kernel),
        parts_(thread_count()),
        columns_(kernel),
        scales_("column_scales", kernel.cols()),
        next_scales_("column_scales", kernel.cols()) {
    on_each_worker("sinkhorn_parts", [&](int worker) {
      Part& part = parts_[worker];
      part.rows = share_of(kernel.rows(), worker);
      const Offset room = Offset{part.rows.end - part.rows.begin} * kernel.width();
      part.room.reset(new std::byte[sizeof(RowEntry) *
                                    (room + kPrefetchDistance)]);  // NOLINT(modernize-make-unique)
      part.entries = reinterpret_cast<RowEntry*>(part.room.get());
      part.singles.reserve(part.rows.end - part.rows.begin);
      part.longer.reserve(part.rows.end - part.rows.begin);
    });
  }

  Offset scale(Offset iterations, double tolerance, const Buffer<float>& log_scales) override {
    on_each_worker("sinkhorn_parts", [&](int worker) { columns_.prepare(kernel_, worker); });
    // A round of iterations ends when the scalings have grown by a set factor. The first two rounds
    // use the smaller factor, since the scalings move most at the start.
    tolerance_ = tolerance;
    has_converged_ = false;
    Offset done = 0;
    for (Offset round = 0; done < iterations && !has_converged_; ++round) {
      done += run(iterations - done, round < 2 ? kUsualGrowth : kLargestGrowth, log_scales);
    }
    return done;
  }

 private:
  using Adder = typename Columns::Adder;

  /// Chooses the entries that are too large to neglect, and runs Sinkhorn on only those until its
  /// scalings grow by `most_growth`. Returns how many iterations it did, from 1 to `most`.
  Offset run(Offset most, double most_growth, const Buffer<float>& log_scales) {
    const ColumnShares shares(log_scales);
    on_each_worker("sinkhorn_start", [&](int worker) {
      scale_every_entry(parts_[worker], columns_.adder(worker), shares,
                        static_cast<float>(kMostMissed / most_growth));
    });
    double growth = scale_columns(shares, true);
    Offset done = 0;
    // If the scalings grow too much in an iteration, an entry skipped as negligible may have
    // mattered. That iteration is then discarded for the next call to repeat, unless it is this
    // call's first.
    do {
      std::swap(scales_, next_scales_);
      has_converged_ = total(&Part::column_error) < tolerance_ * kernel_.rows();
      if (++done == most || has_converged_ || growth > most_growth) break;
      const double weight = total(&Part::column_weight);
      on_each_worker("sinkhorn_rows", [&](int worker) {
        scale_rows(parts_[worker], columns_.adder(worker), weight);
      });
      growth = largest_scale();
      growth *= scale_columns(shares, false);
    } while (growth <= most_growth);
    for_each_row("absorb_scales", kernel_.cols(),
                 [&](Index j, int) { log_scales[j] += std::log(scales_[j]); });
    return done;
  }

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

  void scale_every_entry(Part& part, Adder columns, const ColumnShares& column_shares,
                         float negligible) {
    std::vector<float> scratch;
    float* shares = room_in(scratch, kernel_.width() + 1);
    RowEntry* next = part.entries;
    double background = 0;
    part.singles.clear();
    part.longer.clear();
    for (Index i = part.rows.begin; i < part.rows.end; ++i) {
      const Span<RowEntry> row = kernel_.row(i);
      for (const RowEntry entry : row) columns.expect(entry.column);
      const float own_background = column_shares.scale_row(kernel_, i, shares);
      background += own_background;
      const RowEntry* first = next;
      for (Index k = 0; k < row.size; ++k) {
        columns.add(row[k].column, shares[k]);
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

  void scale_rows(Part& part, Adder columns, double column_weight) const {
    const auto weight = static_cast<float>(column_weight);
    const RowEntry* entries = part.entries;
    double background = 0;
    float largest = 0;
    const Single* const singles = part.singles.data();
    for (std::size_t i = 0, count = part.singles.size(); i < count; ++i) {
      columns.expect(singles[std::min(i + kSinglesAhead, count - 1)].entry.column);
      const auto [entry, own_background] = singles[i];
      const float scale = 1 / (own_background * weight + entry.value * columns.scale(entry.column));
      columns.add(entry.column, entry.value * scale);
      background += own_background * scale;
      largest = std::max(largest, scale);
    }
    for (const Row row : part.longer) {
      float sum = row.background * weight;
      for (Index k = 0; k < row.length; ++k) {
        columns.expect(entries[k + kPrefetchDistance].column);
        sum += entries[k].value * columns.scale(entries[k].column);
      }
      const float scale = 1 / sum;
      for (Index k = 0; k < row.length; ++k) {
        columns.add(entries[k].column, entries[k].value * scale);
      }
      background += row.background * scale;
      largest = std::max(largest, scale);
      entries += row.length;
    }
    part.background = background;
    part.largest_scale = largest;
  }

  /// Computes the new column scalings, stores them in next_scales_ and columns_, and returns the
  /// largest.
  double scale_columns(const ColumnShares& shares, bool begins_round) {
    const double background = total(&Part::background);
    const double marginal = static_cast<double>(kernel_.rows()) / kernel_.cols();
    on_each_worker("sinkhorn_columns", [&](int worker) {
      double weight = 0;
      double error = 0;
      float largest = 0;
      columns_.finish(worker, [&](Index j, double entries) {
        const double sum = background * shares[j] + entries;
        const auto scale = static_cast<float>(marginal / std::max(sum, kLeastColumnSum * marginal));
        error += std::abs((begins_round ? 1 : scales_[j]) * sum - marginal);
        next_scales_[j] = scale;
        weight += shares[j] * scale;
        largest = std::max(largest, scale);
        return scale;
      });
      parts_[worker].column_weight = weight;
      parts_[worker].column_error = error;
      parts_[worker].largest_scale = largest;
    });
    return largest_scale();
  }

  const ShortRows& kernel_;
  std::vector<Part> parts_;
  Columns columns_;
  /// Sinkhorn's column scalings, relative to their values when the current call of run() began.
  Buffer<float> scales_;
  Buffer<float> next_scales_;
  double tolerance_ = 0;
  bool has_converged_ = false;
};

}  // namespace

std::unique_ptr<ColumnScaler> make_column_scaler(const ShortRows& kernel) {
  if (thread_count() > CopiedColumns::kMostWorkers)
    return std::make_unique<Rounds<PostedColumns>>(kernel);
  return std::make_unique<Rounds<CopiedColumns>>(kernel);
}

Work scale_columns_work(Index rows, Index cols, Index width, Offset iterations, int threads) {
  const double kernel = ShortRows::footprint(rows, width);
  const bool is_posted = threads > CopiedColumns::kMostWorkers;
  const std::size_t per_column =
      is_posted ? sizeof(float) + sizeof(double) : sizeof(CopiedColumns::Column) * threads;
  const double vectors = static_cast<double>(sizeof(Row)) * rows +
                         static_cast<double>(per_column + 3 * sizeof(float)) * cols;
  // With many threads, each entry is also written to a buffer for the thread that sums its column,
  // and is read back, which triples the traffic.
  const double moves = is_posted ? 3 : 1;
  const auto count = static_cast<double>(iterations);
  return {moves * kernel + count * (vectors + moves * sizeof(RowEntry) * rows),
          6.0 * rows * width + count * (9.0 * rows + 5.0 * cols),
          (is_posted ? 2 : 1) * kernel + vectors + static_cast<double>(sizeof(Single)) * rows};
}

}  // namespace fastalign::sparse
