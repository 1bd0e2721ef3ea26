#include "kernels/devices/portable/gains.hpp"

#include "kernels/operations/passes.hpp"

namespace fastalign::portable {
namespace {

/// One buffer holds the output, −cost/ε, and the intermediate SpMM results that it gradually
/// overwrites. Those results start this many rows into the buffer, so that the first rows of output
/// overwrite nothing.
Index head_start(Index rows) { return round_up(rows / 32 + 1, kTile); }

std::size_t gain_row_bytes(Index cols, Precision precision) {
  return DenseMatrix::stride_for(cols) * bytes_of(real_element(precision));
}

class PairedGathers final : public GainAssembly {
 public:
  PairedGathers(const TransportCost& cost, const GainTerms& terms,
                const Configuration& configuration, Workspace& workspace)
      : terms_(terms),
        tuning_(configuration.tuning),
        gains_(workspace.block("left_product",
                               paired_gathers_bytes(rows_, cols_, configuration.precision),
                               configuration.device),
               rows_, cols_, real_element(configuration.precision), 1, configuration.device),
        strips_{gains_.address(head_start(rows_)), rows_, cols_},
        left_(gains_.device(), cost.edge.left, cost.neighbour.left, gains_.element()),
        right_(gains_.device(), cost.edge.right, cost.neighbour.right, gains_.element()) {}

  void multiply() override { left_products(left_, terms_.plan, tuning_, strips_); }

  /// Computes −cost/ε over the intermediate SpMM results, in several launches. Teams run in any
  /// order, so a launch overwrites only results that earlier launches have finished reading.
  void assemble() override {
    const auto rows_freed_by_one =
        static_cast<Offset>(2 * bytes_of(terms_.plan.element()) / bytes_of(gains_.element()));
    for (Index done = 0; done < rows_;) {
      const auto end =
          static_cast<Index>(std::min<Offset>(rows_, head_start(rows_) + rows_freed_by_one * done));
      right_products(right_, strips_, {done, end}, tuning_, terms_, gains_);
      done = end;
    }
  }

  const DenseMatrix& gains() const override { return gains_; }

 private:
  GainTerms terms_;
  Index rows_ = terms_.plan.rows();
  Index cols_ = terms_.plan.cols();
  Tuning tuning_;
  DenseMatrix gains_;
  Strips strips_;
  Csr left_;
  Csr right_;
};

std::vector<SparseEntry> discounted_entries(const TransportCost& cost) {
  std::vector<SparseEntry> entries;
  for (Index i = 0; i < cost.fixed.rows(); ++i) {
    if (cost.discounted[i] >= 0) entries.push_back({i, cost.discounted[i]});
  }
  return entries;
}

class WholeProducts final : public GainAssembly {
 public:
  WholeProducts(const TransportCost& cost, const GainTerms& terms, const Block& spare,
                const Configuration& configuration, Workspace& workspace)
      : terms_(terms),
        add_discounts_(make_entry_adder(discounted_entries(cost), configuration.device)),
        fused_(configuration.fusion),
        gains_("gains", terms.plan.rows(), terms.plan.cols(), real_element(configuration.precision),
               1, configuration.device),
        neighbour_(spare, gains_.rows(), gains_.cols(), gains_.element(), 1, gains_.device()),
        edge_product_(
            make_two_sided_product(cost.edge.left, cost.edge.right, configuration, workspace)),
        neighbour_product_(make_two_sided_product(cost.neighbour.left, cost.neighbour.right,
                                                  configuration, workspace)) {}

  void multiply() override {
    edge_product_->apply(terms_.plan, nullptr, gains_);
    neighbour_product_->apply(terms_.plan, nullptr, neighbour_);
  }

  void assemble() override {
    if (fused_) return assemble_gains(gains_, neighbour_, terms_, gains_);
    const auto add_log = [&](double weight, const DenseMatrix& mass) {
      log_of(mass, TransportCost::kLogFloor, neighbour_);
      add(1, gains_, weight, neighbour_, gains_);
    };
    add(terms_.fixed_weight, terms_.fixed, terms_.edge_weight, gains_, gains_);
    add_log(terms_.neighbour_weight, neighbour_);
    add_log(terms_.plan_weight, terms_.plan);
    add_discounts_(terms_.discount, gains_);
  }

  const DenseMatrix& gains() const override { return gains_; }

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

GainTerms gain_terms(const TransportCost& cost, const DenseMatrix& plan, Element real) {
  return {cost.fixed,
          plan,
          upload(plan.device(), "discounted", cost.discounted),
          upload_reals(plan.device(), "shifts", std::vector<double>(plan.rows()), real),
          -1 / cost.epsilon,
          cost.discount / cost.epsilon,
          cost.edge.weight / cost.epsilon,
          cost.neighbour.weight / cost.epsilon,
          cost.plan_weight / cost.epsilon};
}

void add_bonus(const TransportCost& cost, const DenseMatrix& gains) {
  constexpr std::size_t kEntriesAtOnce = 1U << 20U;
  std::vector<SparseEntry> entries;
  for (Index i = 0, rows = static_cast<Index>(cost.bonus.size()); i < rows; ++i) {
    const auto& [columns, values] = cost.bonus[i];
    for (std::size_t k = 0; k < columns.size(); ++k) entries.push_back({i, columns[k], values[k]});
    if (entries.size() < kEntriesAtOnce && i + 1 < rows) continue;
    make_entry_adder(entries, gains.device())(1 / cost.epsilon, gains);
    entries.clear();
  }
}

void read_cost_from_gains(const TransportCost& cost, const DenseMatrix& gains, Index row,
                          double shift, double* entries) {
  gains.read_row(row, entries);
  for (Index j = 0; j < gains.cols(); ++j) {
    entries[j] = cost.row_term[row] + cost.column_term[j] - cost.epsilon * (entries[j] - shift);
  }
}

std::unique_ptr<GainAssembly> make_paired_gathers(const TransportCost& cost, const GainTerms& terms,
                                                  const Configuration& configuration,
                                                  Workspace& workspace) {
  return std::make_unique<PairedGathers>(cost, terms, configuration, workspace);
}

std::size_t paired_gathers_bytes(Index rows, Index cols, Precision precision) {
  return head_start(rows) * gain_row_bytes(cols, precision) +
         Strips::records(rows, cols) * 2 * kTile * bytes_of(plan_element(precision));
}

std::unique_ptr<GainAssembly> make_whole_products(const TransportCost& cost, const GainTerms& terms,
                                                  const Block& spare,
                                                  const Configuration& configuration,
                                                  Workspace& workspace) {
  return std::make_unique<WholeProducts>(cost, terms, spare, configuration, workspace);
}

TransportWork paired_gathers_work(const Shape& shape, Precision precision) {
  const auto [real, stored] = MatrixBytes(shape, precision);
  TransportWork work;
  work.multiply = {3 * stored, 4 * shape.left_multiplications()};
  work.assemble_cost = {4 * stored + real,
                        4 * shape.right_multiplications() + 13 * shape.entries()};
  work.memory_bytes = static_cast<double>(paired_gathers_bytes(shape.rows, shape.cols, precision));
  return work;
}

TransportWork whole_products_work(const Shape& shape, const Configuration& configuration) {
  const auto [real, stored] = MatrixBytes(shape, configuration.precision);
  const Element element = real_element(configuration.precision);
  TransportWork work;
  work.multiply = 2 * two_sided_product_work(shape, configuration, 1);
  if (configuration.products == Products::blocked) {
    // The estimate above assumes outputs in the plan's type, but these are always f32 or f64.
    work.multiply.bytes += 2 * (real - stored);
  }
  work.assemble_cost = {2 * stored + (configuration.fusion ? 3 : 11) * real, 12 * shape.entries()};
  // The two products share their scratch memory, but each has its own copy of the graphs.
  const Work graphs = sparse_product_work(shape.rows, shape.left_nonzeros, 0, configuration) +
                      sparse_product_work(shape.cols, shape.right_nonzeros, 0, configuration);
  work.memory_bytes =
      2 * static_cast<double>(DenseMatrix::footprint_either_way(shape.rows, shape.cols, element)) +
      work.multiply.memory_bytes + graphs.memory_bytes;
  return work;
}

}  // namespace fastalign::portable
