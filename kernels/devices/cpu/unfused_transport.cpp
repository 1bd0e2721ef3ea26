#include "kernels/devices/cpu/backend.hpp"
#include "kernels/devices/cpu/column_reductions.hpp"
#include "kernels/devices/cpu/plain_rows.hpp"
#include "kernels/devices/cpu/stored_products.hpp"
#include "kernels/operations/passes.hpp"

#include <cmath>
#include <numeric>

namespace fastalign::cpu {
namespace {

/// Runs Sinkhorn in the log domain, with one pass for each operation. The row and column potentials
/// f and g are stored divided by ε.
template <class Real>
class UnfusedTransport final : public Transport {
 public:
  UnfusedTransport(const TransportCost& cost, const DenseMatrix& plan, Start start,
                   const Configuration& configuration, Workspace& workspace)
      : network_(configuration.network),
        cost_(cost),
        plan_(plan),
        products_(cost, configuration, workspace) {
    if (start == Start::uniform) plan_.fill(1 / (row_marginal_.nodes * column_marginal_.nodes));
    std::copy(cost.column_term.begin(), cost.column_term.end(), column_term_.begin());
  }

  void multiply() override { products_.multiply(plan_); }

  void assemble_cost() override {
    add(1, cost_.fixed, -cost_.edge.weight, q_, q_);
    subtract_log(cost_.neighbour.weight, work_);
    subtract_log(cost_.plan_weight, plan_);
    pass("add_terms", [&](Index i, Real* q, Real*) {
      loops_.shift(1, q, static_cast<Real>(cost_.row_term[first_ + i]), column_term_.data(), cols_,
                   q);
      if (const Index j = cost_.discounted[first_ + i]; j >= 0)
        q[j] -= static_cast<Real>(cost_.discount);
      if (cost_.bonus.empty()) return;
      const auto& [places, values] = cost_.bonus[i];
      for (std::size_t k = 0; k < places.size(); ++k) q[places[k]] -= static_cast<Real>(values[k]);
    });
  }

  void sinkhorn(int iterations) override {
    for (int iteration = 0; iteration < iterations; ++iteration) {
      update_g();
      update_f();
    }
  }

  double update_plan(double damping) override {
    // The new plan is exp((f + g − cost)/ε), for Sinkhorn's dual vectors f and g. It is computed by
    // normalising the rows of exponentials that update_f() left, since the direct formula would
    // overflow where the rounding error of f and g exceeds ε.
    std::vector<double> changes(rows_);
    pass("blend", [&](Index i, Real*, Real* work) {
      const double weight = (1 - damping) / (row_marginal_.nodes * row_sums_[i]);
      changes[i] =
          row_sizes_[i] * loops_.blend(static_cast<Real>(damping), static_cast<Real>(weight), work,
                                       column_sizes_.data(), cols_, plan_.values(i));
    });
    return sum_over_ranks(network_, std::accumulate(changes.begin(), changes.end(), 0.0));
  }

  void read_cost(Index row, double* entries) const override { q_.read_row(row, entries); }

  void read_potential(double* entries) const override {
    for (Index i = 0; i < rows_; ++i)
      entries[i] = cost_.epsilon * f_[i] - cost_.row_term[first_ + i];
  }

 private:
  template <class Body>
  void pass(const char* label, const Body& body) const {
    for_each_row(label, rows_, [&](Index i, int) { body(i, q_.row<Real>(i), work_.row<Real>(i)); });
  }

  void subtract_log(double weight, const DenseMatrix& mass) const {
    pass("log", [&](Index i, Real*, Real* work) {
      loops_.log(mass.values(i), static_cast<Real>(TransportCost::kLogFloor), cols_, work);
    });
    add(1, q_, -weight, work_, q_);
  }

  void update_g() {
    pass("shift", [&](Index i, Real* q, Real* work) {
      loops_.shift(gain_, q, f_[i], nullptr, cols_, work);
    });
    columns_.maxima(
        [&] {
          for_each_row("column_maxima", rows_, [&](Index i, int worker) {
            loops_.keep_larger(work_.row<Real>(i), cols_, columns_.part(worker));
          });
        },
        g_.data());
    for (Real& largest : g_) largest = -largest;
    pass("exp", [&](Index, Real*, Real* work) { loops_.exp(1, work, 0, g_.data(), cols_, work); });
    const double* sums = columns_.sums("column_sums", [&](int /*worker*/, Range rows, Real* part) {
      for (Index i = rows.begin; i < rows.end; ++i) {
        loops_.shift(row_sizes_[i], work_.row<Real>(i), 0, part, cols_, part);
      }
    });
    for (Index j = 0; j < cols_; ++j)
      g_[j] -= static_cast<Real>(std::log(sums[j] / row_marginal_.nodes));
  }

  void update_f() {
    pass("shift",
         [&](Index, Real* q, Real* work) { loops_.shift(gain_, q, 0, g_.data(), cols_, work); });
    pass("row_maxima", [&](Index i, Real*, Real* work) { f_[i] = -loops_.largest(work, cols_); });
    pass("exp",
         [&](Index i, Real*, Real* work) { loops_.exp(1, work, f_[i], nullptr, cols_, work); });
    pass("row_sums", [&](Index i, Real*, Real* work) {
      row_sums_[i] = loops_.dot(work, column_sizes_.data(), cols_);
      f_[i] -= std::log(row_sums_[i] / static_cast<Real>(column_marginal_.nodes));
    });
  }

  Network* network_;
  const TransportCost& cost_;
  DenseMatrix plan_;
  StoredProducts products_;

  const PlainRows<Real>& loops_ = PlainRows<Real>::best();
  Index all_rows_ = cost_.edge.left.rows;
  Index first_ = rank_share(network_, all_rows_).begin;
  Index rows_ = plan_.rows();
  Index cols_ = plan_.cols();
  Marginal row_marginal_{cost_.row_sizes, all_rows_};
  Marginal column_marginal_{cost_.column_sizes, cols_};
  Buffer<Real> row_sizes_ = row_marginal_.padded<Real>(first_);
  Buffer<Real> column_sizes_ = column_marginal_.padded<Real>();
  Real gain_ = static_cast<Real>(-1 / cost_.epsilon);
  DenseMatrix q_ = products_.edge();
  DenseMatrix work_ = products_.neighbour();
  ColumnReductions<Real> columns_{rows_, cols_, network_};
  Buffer<Real> f_{"f", static_cast<std::size_t>(rows_)};
  Buffer<Real> row_sums_{"row_sums", f_.size()};
  Buffer<Real> g_{"g", static_cast<std::size_t>(round_up(cols_, kLanes))};
  Buffer<Real> column_term_{"column_term", g_.size()};
};

}  // namespace

std::unique_ptr<Transport> make_unfused_transport(const TransportCost& cost,
                                                  const DenseMatrix& plan, Start start,
                                                  const Configuration& configuration,
                                                  Workspace& workspace) {
  return with_real(configuration.precision, [&](auto real) -> std::unique_ptr<Transport> {
    return std::make_unique<UnfusedTransport<decltype(real)>>(cost, plan, start, configuration,
                                                              workspace);
  });
}

TransportWork unfused_transport_work(const Shape& shape, const Configuration& configuration,
                                     int threads) {
  const double entries = shape.entries();
  const double real =
      entries * static_cast<double>(bytes_of(real_element(configuration.precision)));
  const double stored =
      entries * static_cast<double>(bytes_of(plan_element(configuration.precision)));
  TransportWork work;
  work.multiply = StoredProducts::work(shape, configuration, threads);
  work.assemble_cost = {2 * stored + 13 * real, 12 * entries};
  work.first_iteration = work.later_iteration = {12 * real, 12 * entries};
  work.update_plan = {real + 2 * stored, 5 * entries};
  work.memory_bytes = work.multiply.memory_bytes;
  return work;
}

}  // namespace fastalign::cpu
