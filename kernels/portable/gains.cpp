#include <fastalign/kernels/portable/gains.hpp>

#include <fastalign/kernels/passes/passes.hpp>
#include <fastalign/kernels/portable/kernels.hpp>

namespace fastalign::portable {
namespace {

std::size_t bytes_either_way(Index rows, Index cols, const Configuration& configuration) {
  return DenseMatrix::footprint_either_way(rows, cols, real_element(configuration.precision));
}

std::size_t half_bytes(Index rows, Index cols, const Configuration& configuration) {
  return DenseMatrix::footprint(cols, rows, plan_element(configuration.precision));
}

std::size_t scratch_bytes(Index rows, Index cols, const Configuration& configuration) {
  return StepMatrices::is_lean(configuration) ? 2 * half_bytes(rows, cols, configuration)
                                              : bytes_either_way(rows, cols, configuration);
}

GainTerms terms_of(const TransportCost& cost, const DenseMatrix& plan) {
  return {cost.fixed,
          plan,
          upload(plan.device(), "discounted", cost.discounted),
          -1 / cost.epsilon,
          cost.discount / cost.epsilon,
          cost.edge.weight / cost.epsilon,
          cost.neighbour.weight / cost.epsilon,
          cost.plan_weight / cost.epsilon};
}

/// One walk over each graph feeds both products, and the gains are the epilogue of the second.
class PairedGathers final : public GainAssembly {
 public:
  PairedGathers(const TransportCost& cost, const DenseMatrix& plan, const StepMatrices& matrices,
                const Configuration& configuration)
      : terms_(terms_of(cost, plan)),
        gains_(matrices.gains),
        tuning_(configuration.tuning),
        left_(pair_of(cost.edge.left, cost.neighbour.left)),
        right_(pair_of(cost.edge.right, cost.neighbour.right)),
        edge_(half_at(matrices.scratch, 0)),
        neighbour_(half_at(matrices.scratch, half_bytes(plan.rows(), plan.cols(), configuration))) {
  }

  void multiply() override {
    kernels_for(gains_).gathers->left_products(left_, terms_.plan, tuning_.block_width, edge_,
                                               neighbour_);
  }

  void assemble() override {
    kernels_for(gains_).gathers->right_products(right_, edge_, neighbour_, tuning_.strip_height,
                                                terms_, gains_);
  }

 private:
  CsrPair pair_of(const SparseMatrix& edge, const SparseMatrix& neighbour) const {
    return {Csr(gains_.device(), edge, gains_.element()),
            upload_reals(gains_.device(), "values", neighbour.values, gains_.element())};
  }

  DenseMatrix half_at(const Block& scratch, std::size_t offset) const {
    const DenseMatrix& plan = terms_.plan;
    return {Block(scratch, scratch.get() + offset),
            plan.cols(),
            plan.rows(),
            plan.element(),
            1,
            plan.device()};
  }

  GainTerms terms_;
  DenseMatrix gains_;
  Tuning tuning_;
  CsrPair left_;
  CsrPair right_;
  DenseMatrix edge_;
  DenseMatrix neighbour_;
};

std::vector<SparseEntry> discounted_entries(const TransportCost& cost) {
  std::vector<SparseEntry> entries;
  for (Index i = 0; i < cost.fixed.rows(); ++i) {
    if (cost.discounted[i] >= 0) entries.push_back({i, cost.discounted[i]});
  }
  return entries;
}

/// Both products are stored whole, the edge term in the place of the gains.
class WholeProducts final : public GainAssembly {
 public:
  WholeProducts(const TransportCost& cost, const DenseMatrix& plan, const StepMatrices& matrices,
                const Configuration& configuration, Workspace& workspace)
      : terms_(terms_of(cost, plan)),
        add_discounts_(make_entry_adder(discounted_entries(cost), plan.device())),
        fused_(configuration.fusion),
        gains_(matrices.gains),
        neighbour_(matrices.spare, plan.rows(), plan.cols(), gains_.element(), 1, plan.device()),
        edge_product_(
            make_two_sided_product(cost.edge.left, cost.edge.right, configuration, workspace)),
        neighbour_product_(make_two_sided_product(cost.neighbour.left, cost.neighbour.right,
                                                  configuration, workspace)) {}

  void multiply() override {
    edge_product_->apply(terms_.plan, nullptr, gains_);
    neighbour_product_->apply(terms_.plan, nullptr, neighbour_);
  }

  void assemble() override {
    if (fused_) return kernels_for(gains_).gathers->assemble(gains_, neighbour_, terms_, gains_);
    const auto add_log = [&](double weight, const DenseMatrix& mass) {
      log_of(mass, TransportCost::kLogFloor, neighbour_);
      add(1, gains_, weight, neighbour_, gains_);
    };
    add(terms_.fixed_weight, terms_.fixed, terms_.edge_weight, gains_, gains_);
    add_log(terms_.neighbour_weight, neighbour_);
    add_log(terms_.plan_weight, terms_.plan);
    add_discounts_(terms_.discount, gains_);
  }

 private:
  GainTerms terms_;
  EntryAdder add_discounts_;
  bool fused_;
  DenseMatrix gains_;
  DenseMatrix neighbour_;
  std::unique_ptr<TwoSidedProduct> edge_product_;
  std::unique_ptr<TwoSidedProduct> neighbour_product_;
};

}  // namespace

double StepMatrices::bytes(const Shape& shape, const Configuration& configuration) {
  return static_cast<double>(
      DenseMatrix::footprint(shape.rows, shape.cols, real_element(configuration.precision)) +
      scratch_bytes(shape.rows, shape.cols, configuration) +
      (is_lean(configuration) ? 0 : bytes_either_way(shape.rows, shape.cols, configuration)));
}

StepMatrices::StepMatrices(Index rows, Index cols, const Configuration& configuration,
                           Workspace& workspace)
    : gains("gains", rows, cols, real_element(configuration.precision), 1, configuration.device),
      scratch(workspace.block("left_product", scratch_bytes(rows, cols, configuration),
                              configuration.device)) {
  if (is_lean(configuration)) return;
  spare = allocate_on(configuration.device, "spare", bytes_either_way(rows, cols, configuration));
}

std::unique_ptr<GainAssembly> make_gain_assembly(const TransportCost& cost, const DenseMatrix& plan,
                                                 const StepMatrices& matrices,
                                                 const Configuration& configuration,
                                                 Workspace& workspace) {
  if (StepMatrices::is_lean(configuration)) {
    return std::make_unique<PairedGathers>(cost, plan, matrices, configuration);
  }
  return std::make_unique<WholeProducts>(cost, plan, matrices, configuration, workspace);
}

}  // namespace fastalign::portable
