#include <fastalign/kernels/portable/backend.hpp>
#include <fastalign/kernels/portable/gains.hpp>
#include <fastalign/kernels/runtime/region.hpp>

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

/// (f − row_term)/ε at f = 0, less its mean, which would pass into g and cost accuracy on the way.
std::vector<double> first_row_potential(const TransportCost& cost) {
  std::vector<double> values = cost.row_term;
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / cost.fixed.rows();
  for (double& value : values) value = (mean - value) / cost.epsilon;
  return values;
}

/// Keeps the gains both ways round, so that each update reads along rows. Between launches only the
/// change of the plan comes back to the host.
class DeviceTransport final : public Transport {
 public:
  DeviceTransport(const TransportCost& cost, const DenseMatrix& plan, Start start,
                  const Configuration& configuration, Workspace& workspace)
      : cost_(cost),
        plan_(plan),
        fused_(configuration.fusion),
        matrices_(plan.rows(), plan.cols(), configuration, workspace),
        assembly_(make_gain_assembly(cost, plan, matrices_, configuration, workspace)) {
    if (start == Start::uniform) plan.fill(1 / (f_.nodes * g_.nodes));
  }

  void multiply() override {
    const Region region("products");
    assembly_->multiply();
  }

  void assemble_cost() override {
    const Region region("cost_assembly");
    assembly_->assemble();
    is_transposed_ = false;
  }

  void sinkhorn(int iterations) override {
    const Region region("sinkhorn");
    if (!is_transposed_) kernels_for(gains_).gathers->transpose(gains_, transposed_);
    is_transposed_ = true;
    for (int iteration = 0; iteration < iterations; ++iteration) {
      update(transposed_, f_, g_);
      update(gains_, g_, f_);
    }
  }

  double update_plan(double damping) override {
    const Region region("plan_update");
    kernels_for(gains_).scalings->update_plan(fused_ ? gains_ : work_like(gains_), fused_, g_, f_,
                                              damping, plan_, changes_);
    const std::vector<double> changes = download_doubles(changes_);
    return std::inner_product(changes.begin(), changes.end(), row_marginal_.sizes.begin(), 0.0);
  }

  void read_cost(Index row, double* entries) const override {
    gains_.read_row(row, entries);
    for (Index j = 0; j < gains_.cols(); ++j) {
      entries[j] = cost_.row_term[row] + cost_.column_term[j] - cost_.epsilon * entries[j];
    }
  }

 private:
  DenseMatrix work_like(const DenseMatrix& x) const {
    return {matrices_.spare, x.rows(), x.cols(), x.element(), 1, x.device()};
  }

  void update(const DenseMatrix& gains, const Potential& other, const Potential& own) const {
    const Scalings& scalings = *kernels_for(gains).scalings;
    if (fused_) return scalings.update(gains, other, own);
    const DenseMatrix work = work_like(gains);
    scalings.shift(gains, other, work);
    scalings.find_peaks(work, own);
    scalings.exponentiate(work, own);
    scalings.sum(work, other, own);
  }

  const TransportCost& cost_;
  DenseMatrix plan_;
  bool fused_;
  StepMatrices matrices_;
  std::unique_ptr<GainAssembly> assembly_;
  bool is_transposed_ = false;

  const DenseMatrix& gains_ = matrices_.gains;
  DenseMatrix transposed_{matrices_.scratch, plan_.cols(), plan_.rows(), gains_.element(), 1,
                          plan_.device()};
  Marginal row_marginal_{cost_.row_sizes, plan_.rows()};
  Potential f_ = potential_of(first_row_potential(cost_), row_marginal_, gains_);
  Potential g_ =
      potential_of(std::vector<double>(plan_.cols()), {cost_.column_sizes, plan_.cols()}, gains_);
  Array changes_ = make_array(plan_.device(), "changes", plan_.rows(), sizeof(double));
};

}  // namespace

std::unique_ptr<Transport> Backend::transport(const TransportCost& cost, const DenseMatrix& plan,
                                              Start start, const Configuration& configuration,
                                              Workspace& workspace) {
  return std::make_unique<DeviceTransport>(cost, plan, start, configuration, workspace);
}

TransportWork Backend::transport_work(const Shape& shape, Start /*start*/,
                                      const Configuration& configuration, int /*threads*/) const {
  const double entries = shape.entries();
  const double real =
      entries * static_cast<double>(bytes_of(real_element(configuration.precision)));
  const double stored =
      entries * static_cast<double>(bytes_of(plan_element(configuration.precision)));
  const bool fused = configuration.fusion;

  TransportWork work;
  // The second pass over a row finds it in cache, at best.
  work.later_iteration = {(fused ? 2 : 12) * real, (fused ? 12 : 10) * entries};
  work.first_iteration = work.later_iteration + Work{2 * real};
  work.update_plan = {real + 2 * stored, (fused ? 9 : 6) * entries};
  work.memory_bytes = StepMatrices::bytes(shape, configuration);
  if (StepMatrices::is_lean(configuration)) {
    work.multiply = {3 * stored, 4 * shape.left_multiplications()};
    work.assemble_cost = {4 * stored + real, 4 * shape.right_multiplications() + 12 * entries};
    return work;
  }
  work.multiply = 2 * two_sided_product_work(shape, configuration, 1);
  work.assemble_cost = {2 * stored + (fused ? 3 : 11) * real, 12 * entries};
  // The products share their scratch, of which one matrix is counted already, but not their graphs.
  const Work graphs = sparse_product_work(shape.rows, shape.left_nonzeros, 0, configuration) +
                      sparse_product_work(shape.cols, shape.right_nonzeros, 0, configuration);
  work.memory_bytes += work.multiply.memory_bytes - real + graphs.memory_bytes;
  return work;
}

}  // namespace fastalign::portable
