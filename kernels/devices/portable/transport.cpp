#include "kernels/devices/portable/backend.hpp"
#include "kernels/devices/portable/gains.hpp"
#include "kernels/devices/portable/log_transport.hpp"
#include "kernels/devices/portable/scalings.hpp"
#include "kernels/operations/scaled_transport.hpp"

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

/// Runs the fused outer iteration with the GPU kernels. The host waits for the device only once in
/// each iteration, to read the plan's change and whether Sinkhorn's scalings stayed in range.
class TeamTransport final : public ScaledTransport {
 public:
  TeamTransport(const TransportCost& cost, const DenseMatrix& plan, Start start,
                const Configuration& configuration, Workspace& workspace)
      : ScaledTransport(start),
        cost_(cost),
        plan_(plan),
        real_(real_element(configuration.precision)),
        tuning_(with_team_defaults(configuration.tuning)),
        assembly_(make_fused_assembly(cost, terms_, configuration, workspace)) {}

  void multiply_plan() override { assembly_->multiply(); }

  void form_gains() override {
    centre_shifts(scalings_);
    is_uniform() ? assemble_uniform_gains(first_, terms_, scalings_.gains) : assembly_->assemble();
    add_bonus(cost_, scalings_.gains);
  }

  Blend blend_into_plan(double damping) override {
    update_scaled_plan(scalings_, damping, (1 - damping) / rows_.nodes,
                       is_uniform() ? first_.mass : 0);
    sum_up(scalings_);
    const std::vector<double> outcome = download<double>(scalings_.outcome);
    if (outcome[1] == 0) return {outcome[0]};
    return {0, scalings_given_ - static_cast<int>(outcome[2]) + 1};
  }

  void read_cost(Index row, double* entries) const override {
    const DenseMatrix shifts(terms_.shifts.storage, 1, plan_.rows(), real_, 1, plan_.device());
    read_cost_from_gains(cost_, scalings_.gains, row, shifts.at(0, row), entries);
  }

  void read_potential(double* entries) const override {
    for (const double value : download<double>(scalings_.potential))
      *entries++ = cost_.epsilon * value;
  }

 private:
  /// Computes the Gibbs kernel and the first column scalings. The first column sums lie between 1
  /// and the count of nodes, so their range needs no check.
  void exponentiate() override {
    find_largest_gains(scalings_);
    exponentiate_gains(scalings_);
    scale_columns(scalings_, rows_.nodes / columns_.nodes, false);
    scalings_given_ = 0;
  }

  bool scale() override {
    scale_rows(scalings_);
    scale_columns(scalings_, rows_.nodes / columns_.nodes, true);
    ++scalings_given_;
    return true;
  }

  Array reals(const char* label, const std::vector<double>& entries) const {
    return upload_reals(plan_.device(), label, entries, real_);
  }

  Scalings make_scalings() const {
    const Device device = plan_.device();
    std::vector<double> potential = cost_.row_term;
    for (double& value : potential) value /= -cost_.epsilon;
    const std::vector<double> zeros(plan_.cols());
    const Index teams = Scalings::teams_for(
        plan_.rows(), backend_of(device).multiprocessors(thread_count()), tuning_);
    return {tuning_.team_rows,
            plan_,
            assembly_->gains(),
            DenseMatrix("column_parts", teams, plan_.cols(), real_, 1, device),
            make_array(device, "changes", teams, sizeof(double)),
            reals("row_sizes", rows_.sizes),
            upload(device, "potential", potential),
            terms_.shifts,
            make_array(device, "peaks", plan_.rows(), bytes_of(real_)),
            reals("column_sizes", columns_.sizes),
            reals("largest", zeros),
            reals("v", zeros),
            reals("sized_v", zeros),
            upload(device, "progress", std::vector<int>(2)),
            make_array(device, "outcome", 3, sizeof(double))};
  }

  const TransportCost& cost_;
  DenseMatrix plan_;
  Element real_;
  Tuning tuning_;
  int scalings_given_ = 0;  ///< Sinkhorn iterations launched since the last exponentiate()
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
                                      const Configuration& configuration, int threads) const {
  if (!configuration.fusion) return log_transport_work(shape, configuration);
  const double entries = shape.entries();
  const auto [real, stored] = MatrixBytes(shape, configuration.precision);
  const Tuning tuning = with_team_defaults(configuration.tuning);
  const Index teams = Scalings::teams_for(shape.rows, multiprocessors(threads), tuning);
  // Each kernel reads a row twice. The second read also comes from memory if the rows that all the
  // teams are working on do not fit in the GPU's L2 cache.
  const double cache = gpu() ? static_cast<double>(gpu()->l2_bytes) : 0;
  const auto second_read = [&](double matrix, int rows_held) {
    return cache > 0 && matrix / shape.rows * teams * rows_held > cache ? matrix : 0;
  };
  // Each team writes its part of a column's sum or maximum, and another kernel reads it.
  const double parts = 2 * MatrixBytes({teams, shape.cols}, configuration.precision).real;

  TransportWork work = configuration.products == Products::blocked
                           ? paired_gathers_work(shape, configuration.precision)
                           : whole_products_work(shape, configuration);
  work.memory_bytes += static_cast<double>(
      DenseMatrix::footprint(teams, shape.cols, real_element(configuration.precision)));
  work.first_iteration = {2 * real + second_read(real, 2) + stored + 2 * parts, 8 * entries};
  work.later_iteration = {stored + second_read(stored, 2 * tuning.team_rows + 1) + parts,
                          4 * entries};
  work.update_plan = {(start == Start::uniform ? 2 : 3) * stored + second_read(stored, 3),
                      11 * entries};
  if (start == Start::uniform) {
    work.multiply = {};
    work.assemble_cost = {stored + real, 13 * entries};
  }
  return work;
}

}  // namespace fastalign::portable
