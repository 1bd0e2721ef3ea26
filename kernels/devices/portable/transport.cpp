#include "kernels/devices/portable/backend.hpp"
#include "kernels/devices/portable/gains.hpp"
#include "kernels/devices/portable/log_transport.hpp"
#include "kernels/devices/portable/scalings.hpp"
#include "kernels/operations/scaled_transport.hpp"

#include <numeric>

namespace fastalign::portable {
namespace {

std::unique_ptr<GainAssembly> make_fused_assembly(const TransportCost& cost, const GainTerms& terms,
                                                  const Configuration& configuration,
                                                  Workspace& workspace) {
  if (configuration.products == Products::blocked) {
    return make_paired_gathers(cost, terms, configuration, workspace);
  }
  const std::size_t bytes =
      DenseMatrix::footprint(terms.plan.rows(), terms.plan.cols(), terms.plan.element());
  return make_whole_products(cost, terms, allocate_on(configuration.device, "spare", bytes),
                             configuration, workspace);
}

/// The host reads one number in each Sinkhorn iteration but the first, and one vector in each step.
class TeamTransport final : public ScaledTransport {
 public:
  TeamTransport(const TransportCost& cost, const DenseMatrix& plan, Start start,
                const Configuration& configuration, Workspace& workspace)
      : ScaledTransport(start),
        cost_(cost),
        plan_(plan),
        real_(real_element(configuration.precision)),
        assembly_(make_fused_assembly(cost, terms_, configuration, workspace)) {}

  void multiply_plan() override { assembly_->multiply(); }

  void form_gains() override {
    centre_shifts(scalings_);
    is_uniform() ? assemble_uniform_gains(first_, terms_, scalings_.gains) : assembly_->assemble();
  }

  double blend_into_plan(double damping) override {
    update_scaled_plan(scalings_, damping, (1 - damping) / rows_.nodes,
                       is_uniform() ? first_.mass : 0);
    const std::vector<double> changes = download_doubles(scalings_.changes);
    return std::inner_product(changes.begin(), changes.end(), rows_.sizes.begin(), 0.0);
  }

  void read_cost(Index row, double* entries) const override {
    const DenseMatrix shifts(terms_.shifts.storage, 1, plan_.rows(), real_, 1, plan_.device());
    read_cost_from_gains(cost_, scalings_.gains, row, shifts.at(0, row), entries);
  }

  void read_potential(double* entries) const override {
    for (const double value : download_doubles(scalings_.potential))
      *entries++ = cost_.epsilon * value;
  }

 private:
  /// Every column sum is then from 1 to the count of nodes, and so in range.
  void exponentiate() override {
    find_largest_gains(scalings_);
    exponentiate_gains(scalings_);
    scale_columns(scalings_);
  }

  bool scale() override {
    scale_rows(scalings_);
    scale_columns(scalings_);
    return download_doubles(scalings_.in_range).front() != 0;
  }

  Array reals(const char* label, const std::vector<double>& entries) const {
    return upload_reals(plan_.device(), label, entries, real_);
  }

  Scalings make_scalings() const {
    const Device device = plan_.device();
    std::vector<double> potential = cost_.row_term;
    for (double& value : potential) value /= -cost_.epsilon;
    const std::vector<double> zeros(plan_.cols());
    return {plan_,
            assembly_->gains(),
            DenseMatrix("column_parts", Scalings::teams_for(plan_.rows()), plan_.cols(), real_, 1,
                        device),
            reals("row_sizes", rows_.sizes),
            upload(device, "potential", potential),
            terms_.shifts,
            make_array(device, "peaks", plan_.rows(), bytes_of(real_)),
            make_array(device, "changes", plan_.rows(), sizeof(double)),
            reals("column_sizes", columns_.sizes),
            reals("largest", zeros),
            reals("column_sums", zeros),
            reals("v", zeros),
            reals("sized_v", zeros),
            make_array(device, "in_range", 1, sizeof(double))};
  }

  const TransportCost& cost_;
  DenseMatrix plan_;
  Element real_;
  GainTerms terms_ = gain_terms(cost_, plan_, real_);
  std::unique_ptr<GainAssembly> assembly_;

  Marginal rows_{cost_.row_sizes, plan_.rows()};
  Marginal columns_{cost_.column_sizes, plan_.cols()};
  Scalings scalings_ = make_scalings();
  UniformProducts first_{1 / (rows_.nodes * columns_.nodes),
                         reals("row_sums", row_sums(cost_.edge.left)),
                         reals("row_sums", row_sums(cost_.edge.right)),
                         reals("row_sums", row_sums(cost_.neighbour.left)),
                         reals("row_sums", row_sums(cost_.neighbour.right))};
};

}  // namespace

std::unique_ptr<Transport> Backend::transport(const TransportCost& cost, const DenseMatrix& plan,
                                              Start start, const Configuration& configuration,
                                              Workspace& workspace) {
  if (!configuration.fusion) return make_log_transport(cost, plan, start, configuration, workspace);
  return std::make_unique<TeamTransport>(cost, plan, start, configuration, workspace);
}

TransportWork Backend::transport_work(const Shape& shape, Start start,
                                      const Configuration& configuration, int /*threads*/) const {
  if (!configuration.fusion) return log_transport_work(shape, configuration);
  const double entries = shape.entries();
  const auto [real, stored] = MatrixBytes(shape, configuration.precision);
  const Index teams = Scalings::teams_for(shape.rows);
  // Each team writes its part of a column's sum or maximum, and another kernel reads it.
  const double parts = 2 * MatrixBytes({teams, shape.cols}, configuration.precision).real;

  TransportWork work = configuration.products == Products::blocked
                           ? paired_gathers_work(shape, configuration.precision)
                           : whole_products_work(shape, configuration);
  work.memory_bytes += static_cast<double>(
      DenseMatrix::footprint(teams, shape.cols, real_element(configuration.precision)));
  work.first_iteration = {2 * real + stored + 2 * parts, 8 * entries};
  work.later_iteration = {stored + parts, 4 * entries};
  work.update_plan = {(start == Start::uniform ? 2 : 3) * stored, 11 * entries};
  if (start == Start::uniform) {
    work.multiply = {};
    work.assemble_cost = {stored + real, 13 * entries};
  }
  return work;
}

}  // namespace fastalign::portable
