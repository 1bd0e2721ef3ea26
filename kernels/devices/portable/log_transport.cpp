#include "kernels/devices/portable/log_transport.hpp"

#include "kernels/devices/portable/gains.hpp"
#include "kernels/devices/portable/log_sinkhorn.hpp"

#include <cmath>
#include <numeric>

namespace fastalign::portable {
namespace {

Potential potential_of(std::vector<double> values, const Marginal& marginal,
                       const DenseMatrix& gains) {
  for (std::size_t i = 0; i < values.size(); ++i) values[i] += std::log(marginal.sizes[i]);
  const auto array = [&](const char* label, const std::vector<double>& entries) {
    return upload_reals(gains.device(), label, entries, gains.element());
  };
  return {array("potential", values), array("peaks", values), array("sums", values),
          array("sizes", marginal.sizes), marginal.nodes};
}

/// Returns Sinkhorn's initial row potential, −cost.row_term/ε, where row_term is the part of the
/// cost that is constant along a row. The mean is subtracted, since the column potential would
/// otherwise have to cancel it, and would lose accuracy.
std::vector<double> first_row_potential(const TransportCost& cost) {
  std::vector<double> values = cost.row_term;
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / cost.fixed.rows();
  for (double& value : values) value = (mean - value) / cost.epsilon;
  return values;
}

/// Runs Sinkhorn in the log domain. It stores both −cost/ε and its transpose, so that the row and
/// column updates both read along rows.
class LogTransport final : public Transport {
 public:
  LogTransport(const TransportCost& cost, const DenseMatrix& plan, Start start,
               const Configuration& configuration, Workspace& workspace)
      : cost_(cost),
        plan_(plan),
        fused_(configuration.fusion),
        real_(real_element(configuration.precision)),
        workspace_(workspace),
        assembly_(make_whole_products(cost, gain_terms(cost, plan, real_), spare_, configuration,
                                      workspace)) {
    if (start == Start::uniform) plan.fill(1 / (f_.nodes * g_.nodes));
  }

  void multiply() override { assembly_->multiply(); }

  void assemble_cost() override {
    assembly_->assemble();
    add_bonus(cost_, gains_);
    is_transposed_ = false;
  }

  void sinkhorn(int iterations) override {
    // The cost's sparse products have finished, so their scratch memory can hold the transpose of
    // −cost/ε.
    const DenseMatrix transposed =
        workspace_.matrix("left_product", plan_.cols(), plan_.rows(), real_, plan_.device());
    if (!is_transposed_) transpose_by_tiles(gains_, transposed);
    is_transposed_ = true;
    for (int iteration = 0; iteration < iterations; ++iteration) {
      update(transposed, f_, g_);
      update(gains_, g_, f_);
    }
  }

  double update_plan(double damping) override {
    update_plan_from_potentials(fused_ ? gains_ : work_like(gains_), fused_, g_, f_, damping, plan_,
                                changes_);
    const std::vector<double> changes = download<double>(changes_);
    return std::inner_product(changes.begin(), changes.end(), row_marginal_.sizes.begin(), 0.0);
  }

  void read_cost(Index row, double* entries) const override {
    read_cost_from_gains(cost_, gains_, row, 0, entries);
  }

  void read_potential(double* entries) const override {
    DenseMatrix(f_.values.storage, 1, plan_.rows(), real_, 1, plan_.device()).read_row(0, entries);
    for (Index i = 0; i < plan_.rows(); ++i)
      entries[i] = cost_.epsilon * (entries[i] - std::log(row_marginal_.sizes[i]));
  }

 private:
  DenseMatrix work_like(const DenseMatrix& x) const {
    return {spare_, x.rows(), x.cols(), real_, 1, x.device()};
  }

  void update(const DenseMatrix& gains, const Potential& other, const Potential& own) const {
    if (fused_) return update_potential(gains, other, own);
    update_potential_unfused(gains, other, own, work_like(gains));
  }

  const TransportCost& cost_;
  DenseMatrix plan_;
  bool fused_;
  Element real_;
  Workspace& workspace_;
  Block spare_ = allocate_on(plan_.device(), "spare",
                             DenseMatrix::footprint_either_way(plan_.rows(), plan_.cols(), real_));
  std::unique_ptr<GainAssembly> assembly_;
  bool is_transposed_ = false;

  const DenseMatrix& gains_ = assembly_->gains();
  Marginal row_marginal_{cost_.row_sizes, plan_.rows()};
  Potential f_ = potential_of(first_row_potential(cost_), row_marginal_, gains_);
  Potential g_ =
      potential_of(std::vector<double>(plan_.cols()), {cost_.column_sizes, plan_.cols()}, gains_);
  Array changes_ = make_array(plan_.device(), "changes", plan_.rows(), sizeof(double));
};

}  // namespace

std::unique_ptr<Transport> make_log_transport(const TransportCost& cost, const DenseMatrix& plan,
                                              Start start, const Configuration& configuration,
                                              Workspace& workspace) {
  return std::make_unique<LogTransport>(cost, plan, start, configuration, workspace);
}

TransportWork log_transport_work(const Shape& shape, const Configuration& configuration) {
  const auto [real, stored] = MatrixBytes(shape, configuration.precision);
  const bool fused = configuration.fusion;
  TransportWork work = whole_products_work(shape, configuration);
  // The fused kernel reads each row twice, and both reads count as memory traffic, since no cache
  // holds the rows of all the teams.
  work.later_iteration = {(fused ? 4 : 12) * real, (fused ? 12 : 10) * shape.entries()};
  work.first_iteration = work.later_iteration + Work{2 * real};
  work.update_plan = {real + 2 * stored, (fused ? 9 : 6) * shape.entries()};
  return work;
}

}  // namespace fastalign::portable
