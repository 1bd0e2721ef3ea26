#include "kernels/devices/cpu/backend.hpp"
#include "kernels/devices/cpu/column_reductions.hpp"
#include "kernels/devices/cpu/cost_products.hpp"
#include "kernels/devices/cpu/stored_products.hpp"
#include "kernels/devices/cpu/strips.hpp"
#include "kernels/devices/cpu/truncated_sinkhorn.hpp"
#include "kernels/operations/scaled_transport.hpp"

#include <cmath>
#include <numeric>
#include <optional>

namespace fastalign::cpu {
namespace {

template <class Real>
class FusedTransport final : public ScaledTransport, RowSink<Real> {
 public:
  FusedTransport(const TransportCost& cost, const DenseMatrix& plan, Start start,
                 const Configuration& configuration, Workspace& workspace)
      : ScaledTransport(start),
        network_(configuration.network),
        cost_(cost),
        plan_(plan),
        products_(make_cost_products<Real>(cost, configuration, workspace)) {
    uniform_row_.fill(1 / (row_marginal_.nodes * column_marginal_.nodes));
    for (Index i = 0; i < rows_; ++i) {
      potential_[i] = -cost.row_term[first_ + i] / cost.epsilon;
    }
    if constexpr (kMayTruncate) {
      if (configuration.compression != Compression::on) return;
      // Each column's maximum is subtracted before exponentiation, so a huge maximum makes the
      // Gibbs kernel zero in the padding columns.
      std::fill(largest_.begin() + cols_, largest_.end(), std::numeric_limits<Real>::max() / 4);
      truncated_.emplace(ImplicitKernel{gain_rows_.data(), cols_, row_sizes_.data(),
                                        column_sizes_.data(), largest_.data(), peaks_.data()},
                         rows_, network_, columns_);
    }
  }

  void multiply_plan() override { products_->multiply(plan_); }

  void form_gains() override {
    // The column potential absorbs any constant in the row potential. Subtracting the mean keeps
    // the exponents small, and so accurate.
    const double mean =
        sum_over_ranks(network_, std::accumulate(potential_.begin(), potential_.end(), 0.0)) /
        all_rows_;
    for (Index i = 0; i < rows_; ++i) shifts_[i] = static_cast<Real>(potential_[i] - mean);
    columns_.maxima([&] { is_uniform() ? combine_uniform() : products_->combine(weights_, *this); },
                    largest_.data());
    for (Index i = 0; i < rows_; ++i) gain_rows_[i] = products_->result_row(i);
  }

  Blend blend_into_plan(double damping) override {
    const auto keep = static_cast<Real>(damping);
    const auto weight = static_cast<Real>((1 - damping) / row_marginal_.nodes);
    const Offset previous_stride = is_uniform() ? 0 : plan_.stride();
    std::vector<double> changes(thread_count());
    on_each_worker("plan_update", [&](int worker) {
      const Range share = share_of(rows_, worker);
      if (share.begin == share.end) return;
      if constexpr (kMayTruncate) {
        if (is_truncated_) {
          changes[worker] = truncated_->update(worker, v_.data(), u_.data(), keep, weight,
                                               static_cast<const float*>(plan_values(0, 0).data),
                                               previous_stride, plan_);
          return;
        }
      }
      changes[worker] =
          loops_.update(kernel(), share, v_.data(), u_.data(), keep, weight, plan_values(0, 0),
                        previous_stride, plan_.values(0), plan_.stride());
    });
    absorb_scalings();
    return {sum_over_ranks(network_, std::accumulate(changes.begin(), changes.end(), 0.0))};
  }

  std::optional<double> truncated_share() const override {
    return is_truncated_ ? std::optional(truncated_->share()) : std::nullopt;
  }

  void read_cost(Index row, double* entries) const override {
    const auto* gains = static_cast<const Real*>(gain_rows_[row]);
    for (Index j = 0; j < cols_; ++j) {
      entries[j] = cost_.row_term[first_ + row] + cost_.column_term[j] -
                   cost_.epsilon * (static_cast<double>(gains[j]) - shifts_[row]);
    }
  }

  void read_potential(double* entries) const override {
    for (Index i = 0; i < rows_; ++i) entries[i] = cost_.epsilon * potential_[i];
  }

 private:
  static constexpr bool kMayTruncate = std::is_same_v<Real, float>;

  void take(int worker, Index row, Range columns, Real* combined) const override {
    const auto [begin, end] = columns;
    if (const Index j = cost_.discounted[first_ + row]; j >= begin && j < end) {
      combined[j - begin] += per_epsilon(cost_.discount);
    }
    if (!cost_.bonus.empty()) {
      const auto& [places, values] = cost_.bonus[row];
      auto k = static_cast<std::size_t>(
          std::lower_bound(places.begin(), places.end(), columns.begin) - places.begin());
      for (const double scale = 1 / cost_.epsilon; k < places.size() && places[k] < end; ++k) {
        combined[places[k] - begin] += static_cast<Real>(scale * values[k]);
      }
    }
    loops_.finish(weights_, combined, plan_values(row, begin), cost_.fixed.values(row, begin),
                  row + 1 < rows_ && !is_uniform() ? plan_.stride() : 0, shifts_[row], end - begin,
                  static_cast<Real*>(products_->result_row(row)) + begin,
                  columns_.part(worker) + begin);
  }

  /// Assembles the cost for the uniform initial plan. With that plan, the edge and neighbourhood
  /// products are outer products of the sparse matrices' row sums, so no SpMM is needed.
  void combine_uniform() const {
    const auto padded_row_sums = [&](const SparseMatrix& matrix) {
      const std::vector<double> sums = row_sums(matrix);
      Buffer<Real> padded("row_sums", round_up(matrix.rows, kLanes));
      std::copy(sums.begin(), sums.end(), padded.begin());
      return padded;
    };
    const Buffer<Real> edge_left = padded_row_sums(cost_.edge.left);
    const Buffer<Real> edge_right = padded_row_sums(cost_.edge.right);
    const Buffer<Real> neighbour_left = padded_row_sums(cost_.neighbour.left);
    const Buffer<Real> neighbour_right = padded_row_sums(cost_.neighbour.right);
    const Real mass =
        1 / (static_cast<Real>(row_marginal_.nodes) * static_cast<Real>(column_marginal_.nodes));
    const auto chunk = [&](Index i, Range columns, Real* out) {
      GainWeights<Real> weights = weights_;
      weights.edge *= mass * edge_left[first_ + i];
      loops_.combine(weights, &edge_right[columns.begin], &neighbour_right[columns.begin],
                     mass * neighbour_left[first_ + i], columns.end - columns.begin, out);
    };
    for_each_chunk<Real>("assemble_first_cost", rows_, cols_, chunk, *this);
  }

  void exponentiate() override {
    const double* const sums = truncated_ ? truncated_->start() : nullptr;
    is_truncated_ = sums != nullptr;
    set_v(is_truncated_ ? sums : form_kernel());
  }

  /// Exponentiates the stored −cost/ε into the Gibbs kernel, and returns its column sums.
  const double* form_kernel() {
    return columns_.sums("exponentiate", [&](int /*worker*/, Range rows, Real* sums) {
      loops_.exponentiate(kernel(), rows, largest_.data(), peaks_.data(), sums);
    });
  }

  /// Updates the row scalings, and returns the column sums of the rescaled Gibbs kernel.
  const double* scale_rows() {
    if constexpr (kMayTruncate) {
      if (is_truncated_) {
        if (const double* sums = truncated_->scale(sized_v_.data(), u_.data())) return sums;
        is_truncated_ = false;
        form_kernel();
      }
    }
    return columns_.sums("sinkhorn", [&](int /*worker*/, Range rows, Real* sums) {
      loops_.scale(kernel(), rows, sized_v_.data(), u_.data(), sums);
    });
  }

  bool scale() override {
    const bool in_range = set_v(scale_rows());
    if (!in_range) absorb_scalings();
    return in_range;
  }

  /// Sets the column scalings v to 1 / sums, times a factor that centres their range on 1. Returns
  /// false if that range is too wide for the stored Gibbs kernel to stay accurate.
  bool set_v(const double* sums) {
    const auto [least, most] = std::minmax_element(sums, sums + cols_);
    if (!(*most <= kWidestScalingRange<Real> * *least)) return false;
    const double centre = std::sqrt(*least) * std::sqrt(*most);
    for (Index j = 0; j < cols_; ++j) {
      v_[j] = static_cast<Real>(centre / sums[j]);
      sized_v_[j] = v_[j] * column_sizes_[j];
    }
    return true;
  }

  void absorb_scalings() {
    for (Index i = 0; i < rows_; ++i) {
      potential_[i] = static_cast<double>(shifts_[i]) - peaks_[i] + std::log(double{u_[i]});
    }
  }

  Real per_epsilon(double weight) const { return static_cast<Real>(weight / cost_.epsilon); }
  KernelRows<Real> kernel() const {
    return {gain_rows_.data(), plan_.element(), cols_, row_sizes_.data(), column_sizes_.data()};
  }
  Values plan_values(Index i, Index j) const {
    return is_uniform() ? uniform_row_.values(0, j) : plan_.values(i, j);
  }

  Network* network_;
  const TransportCost& cost_;
  DenseMatrix plan_;
  std::unique_ptr<CostProducts<Real>> products_;

  const FusedRows<Real>& loops_ = FusedRows<Real>::best();
  Index all_rows_ = cost_.edge.left.rows;
  Index first_ = rank_share(network_, all_rows_).begin;
  Index rows_ = plan_.rows();
  Index cols_ = plan_.cols();
  Marginal row_marginal_{cost_.row_sizes, all_rows_};
  Marginal column_marginal_{cost_.column_sizes, cols_};
  Buffer<Real> row_sizes_ = row_marginal_.padded<Real>(first_);
  Buffer<Real> column_sizes_ = column_marginal_.padded<Real>();
  GainWeights<Real> weights_{per_epsilon(cost_.edge.weight), per_epsilon(cost_.neighbour.weight),
                             per_epsilon(cost_.plan_weight), per_epsilon(-cost_.fixed.unit()),
                             static_cast<Real>(TransportCost::kLogFloor)};
  DenseMatrix uniform_row_{"uniform_row", 1, cols_, plan_.element()};
  ColumnReductions<Real> columns_{rows_, cols_, network_};
  std::vector<void*> gain_rows_ = std::vector<void*>(rows_);
  /// Sinkhorn's dual variable for each row, divided by ε. It excludes cost_.row_term, the part of
  /// the cost that is constant along a row.
  std::vector<double> potential_ = std::vector<double>(rows_);
  /// Sinkhorn's dual variable for each row, divided by ε and centred on zero. It is added to that
  /// row of −cost/ε.
  Buffer<Real> shifts_{"shifts", static_cast<std::size_t>(rows_)};
  Buffer<Real> peaks_{"peaks", shifts_.size()};
  Buffer<Real> u_{"u", shifts_.size()};
  Buffer<Real> largest_{"largest", static_cast<std::size_t>(round_up(cols_, kLanes))};
  Buffer<Real> v_{"v", largest_.size()};
  Buffer<Real> sized_v_{"sized_v", largest_.size()};
  std::optional<TruncatedSinkhorn> truncated_;
  /// True while Sinkhorn skips the negligible entries of the Gibbs kernel exp(−cost/ε). gain_rows_
  /// then still holds −cost/ε, and not its exponential.
  bool is_truncated_ = false;
};

}  // namespace

std::unique_ptr<Transport> Backend::transport(const TransportCost& cost, const DenseMatrix& plan,
                                              Start start, const Configuration& configuration,
                                              Workspace& workspace) {
  if (!configuration.fusion)
    return make_unfused_transport(cost, plan, start, configuration, workspace);
  return with_real(configuration.precision, [&](auto real) -> std::unique_ptr<Transport> {
    return std::make_unique<FusedTransport<decltype(real)>>(cost, plan, start, configuration,
                                                            workspace);
  });
}

TransportWork Backend::transport_work(const Shape& shape, Start start,
                                      const Configuration& configuration, int threads) const {
  if (!configuration.fusion) return unfused_transport_work(shape, configuration, threads);
  const double entries = shape.entries();
  const double real =
      entries * static_cast<double>(bytes_of(real_element(configuration.precision)));
  const double stored =
      entries * static_cast<double>(bytes_of(plan_element(configuration.precision)));
  const double fixed = entries * static_cast<double>(bytes_of(cost_element(configuration)));
  const double plan_read = start == Start::uniform ? 0 : stored;

  TransportWork work;
  work.assemble_cost = {fixed + plan_read + real, 13 * entries};
  work.first_iteration = {real + stored, 7 * entries};
  work.later_iteration = {stored, 4 * entries};
  work.update_plan = {2 * stored + plan_read, 8 * entries};
  const bool blocked = configuration.products == Products::blocked;
  const Work products = blocked ? two_sided_product_work(shape, configuration, threads)
                                : StoredProducts::work(shape, configuration, threads);
  work.memory_bytes = products.memory_bytes;
  if (configuration.compression == Compression::on)
    work.memory_bytes += TruncatedSinkhorn::footprint(shape.rows, shape.cols);
  if (start == Start::uniform) return work;

  const double pairs = packs_pairs(configuration) ? real : 2 * stored;
  work.multiply = blocked ? Work{stored + pairs, 4 * shape.left_multiplications()} : products;
  work.assemble_cost =
      work.assemble_cost + Work{pairs, blocked ? 4 * shape.right_multiplications() : 0};
  return work;
}

}  // namespace fastalign::cpu
