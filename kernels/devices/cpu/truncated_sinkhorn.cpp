#include "kernels/devices/cpu/truncated_sinkhorn.hpp"

#include <atomic>
#include <numeric>
#include <utility>

namespace fastalign::cpu {
namespace {

/// Truncated Sinkhorn stores only the Gibbs kernel's large entries, and at most this fraction of
/// the matrix. Storing more would save too little time to justify the memory.
constexpr double kLargestShare = 0.375;
/// Sinkhorn skips the Gibbs kernel's small entries only if a sample of the rows keeps at most this
/// fraction of its entries. The margin below kLargestShare means that the entries of all the rows
/// seldom fail to fit.
constexpr double kLargestSampledShare = 0.35;
constexpr double kSmallShare = 0.125;
constexpr Index kRowsPerSample = 64;
/// The threshold for dropping small entries of the Gibbs kernel is divided by this safety factor,
/// in case Sinkhorn's scalings spread further apart than in the last outer iteration.
constexpr double kHeadroom = 2;
/// The threshold for dropping entries of the Gibbs kernel is never below this, since smaller
/// entries would underflow in f32 arithmetic.
constexpr double kLeastThreshold = 1e-30;

Offset capacity_for(Index rows, Index cols) {
  return static_cast<Offset>(kLargestShare * rows * round_up(cols, kLanes) / kLanes) + 1;
}

}  // namespace

TruncatedSinkhorn::TruncatedSinkhorn(const ImplicitKernel& kernel, Index rows, Network* network,
                                     const ColumnReductions<float>& columns)
    : kernel_(kernel),
      rows_(rows),
      network_(network),
      columns_(columns),
      row_nodes_(
          sum_over_ranks(network, std::accumulate(kernel.row_sizes, kernel.row_sizes + rows, 0.0))),
      column_nodes_(std::accumulate(kernel.column_sizes, kernel.column_sizes + kernel.cols, 0.0)),
      list_stride_(round_up(kernel.lines(), kLanes)),
      listed_("listed_lines", thread_count() * list_stride_),
      capacity_(capacity_for(rows, kernel.cols)),
      entries_(Buffer<float>::uncleared("support_entries", capacity_ * kLanes)),
      first_columns_(Buffer<Index>::uncleared("support_columns", capacity_)),
      support_(rows),
      bound_per_threshold_(std::max(row_nodes_, column_nodes_)) {}

double TruncatedSinkhorn::footprint(Index rows, Index cols) {
  return static_cast<double>(capacity_for(rows, cols) * (kLanes * sizeof(float) + sizeof(Index)));
}

double TruncatedSinkhorn::share() const {
  return static_cast<double>(used_) / std::max(1.0 * rows_ * kernel_.lines(), 1.0);
}

double TruncatedSinkhorn::sampled_share() const {
  std::vector<double> kept(thread_count());
  const Index samples = (rows_ + kRowsPerSample - 1) / kRowsPerSample;
  for_each_row("sample_support", samples, [&](Index sample, int worker) {
    const Index row = sample * kRowsPerSample;
    kernel_.peaks[row] = loops_.peak(kernel_, row);
    kept[worker] += loops_.select(kernel_, row, row, threshold_, listed_by(worker));
  });
  return std::accumulate(kept.begin(), kept.end(), 0.0) /
         std::max(1.0 * samples * kernel_.lines(), 1.0);
}

const double* TruncatedSinkhorn::start() {
  threshold_ = static_cast<float>(
      std::max(kMostDropped / (kHeadroom * bound_per_threshold_), kLeastThreshold));
  // Sinkhorn's scalings are at most 1 in the first iteration, so the entries that it drops hold a
  // mass of at most threshold_ times the count of nodes.
  bound_per_threshold_ = std::max(row_nodes_, column_nodes_);
  const double last_share =
      std::exchange(sampled_share_, max_over_ranks(network_, sampled_share()));
  // If the set of large entries is big but shrinking fast, this outer iteration does not truncate.
  // Storing the set would page in memory that later iterations do not need.
  const bool is_passing = sampled_share_ > kSmallShare && 2 * sampled_share_ < last_share;
  if (sampled_share_ > kLargestSampledShare || is_passing) return nullptr;

  std::atomic<Offset> used{0};
  const double* const sums =
      columns_.sums("select_support", [&](int worker, Range rows, float* part) {
        kernel_.peaks[rows.begin] = loops_.peak(kernel_, rows.begin);
        for (Index i = rows.begin; i < rows.end; ++i) {
          const Index lines = loops_.select(kernel_, i, std::min(i + 1, rows.end - 1), threshold_,
                                            listed_by(worker));
          const Offset first = used.fetch_add(lines, std::memory_order_relaxed);
          if (first + lines > capacity_) return;
          support_[i] = {lines, first_columns_.data() + first, entries_.data() + first * kLanes};
          std::copy_n(listed_by(worker), lines, support_[i].columns);
          loops_.exponentiate(kernel_, i, support_[i], part);
        }
      });
  used_ = used;
  return max_over_ranks(network_, used_ > capacity_ ? 1.0 : 0.0) > 0 ? nullptr : sums;
}

const double* TruncatedSinkhorn::scale(const float* v, float* u) {
  const double* const sums = columns_.sums("truncated_sinkhorn", [&](int, Range rows, float* part) {
    loops_.scale(support_.data(), kernel_.row_sizes, rows, v, u, part);
  });
  // This bounds the mass of the dropped entries, each of which is below the threshold. They would
  // add at most threshold × Σ v to a row's sum, which is 1 / u, and threshold × Σ u to a column's
  // sum. Both Σ count a row or column once for each node merged into it.
  const double all_u =
      sum_over_ranks(network_, std::inner_product(u, u + rows_, kernel_.row_sizes, 0.0,
                                                  std::plus<>(), std::multiplies<double>()));
  const double all_v = std::accumulate(v, v + kernel_.cols, 0.0);
  double all_new_v = 0;
  for (Index j = 0; j < kernel_.cols; ++j) all_new_v += kernel_.column_sizes[j] / sums[j];
  const double ratio = all_u * std::max(all_v / row_nodes_, all_new_v / column_nodes_);
  bound_per_threshold_ = std::max(bound_per_threshold_, ratio);
  return threshold_ * ratio <= kMostDropped ? sums : nullptr;
}

double TruncatedSinkhorn::update(int worker, const float* v, float* u, float keep, float weight,
                                 const float* previous, Offset previous_stride,
                                 const DenseMatrix& plan) const {
  return loops_.update(kernel_, share_of(rows_, worker), v, u, keep, weight, previous,
                       previous_stride, plan, columns_.part(worker));
}

}  // namespace fastalign::cpu
