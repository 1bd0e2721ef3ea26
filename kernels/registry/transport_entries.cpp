#include "kernels/devices/portable/log_transport.hpp"
#include "kernels/operations/availability.hpp"
#include "kernels/operations/backend.hpp"
#include "kernels/registry/cases.hpp"
#include "kernels/runtime/runtime.hpp"

#include <map>

namespace fastalign::registry {
namespace {

using reference::Row;

/// Selects the part of an outer iteration to run. The cost update computes products A S Bᵀ of the
/// plan S: left_half is A S, and right_half is the multiplication by Bᵀ with the cost assembly. To
/// time one half, the other half's graph is replaced by an identity matrix.
enum class Part { left_half, right_half, cost_update, sinkhorn, plan_update, whole_step };

constexpr double kDamping = 0.05;
constexpr int kIterations = 5;
/// The relative error when the cost update compresses its two intermediate products to 16 bits
/// each. The less precise of the two keeps 10 significant bits.
constexpr double kRoundingOfPackedPairs = 0x1p-10;

SparseMatrix diagonal(Index size) {
  std::vector<SparseEntry> entries(size);
  for (Index i = 0; i < size; ++i) entries[i] = {i, i};
  return from_entries(size, size, entries, Duplicates::sum);
}

std::pair<SparseMatrix, SparseMatrix> graphs_for(Part part, const Workload& workload) {
  return {part == Part::right_half ? diagonal(width_of(workload, workload.graph1.rows))
                                   : workload.graph1,
          part == Part::left_half ? diagonal(width_of(workload, workload.graph2.rows))
                                  : workload.graph2};
}

Row noisy_vector(std::size_t size, double least, double most, int salt) {
  Row values(size);
  for (std::size_t k = 0; k < size; ++k) {
    values[k] = least + (most - least) * noise(0, static_cast<Index>(k), salt);
  }
  return values;
}

SparseMatrix with_noisy_values(SparseMatrix pattern, int salt) {
  pattern.values = noisy_vector(pattern.values.size(), 0.4, 1, salt);
  return pattern;
}

/// Generates a random cost whose terms have about the weights that an alignment uses by default.
/// Every term is large enough that an error in it would show in the result.
TransportCost noisy_cost(const std::pair<SparseMatrix, SparseMatrix>& graphs,
                         const Configuration& configuration) {
  const auto& [left, right] = graphs;
  const Shape shape = shape_between(left, right);
  TransportCost cost;
  cost.fixed = DenseMatrix("fixed_cost", left.rows, right.rows, cost_element(configuration),
                           1 / Fixed16::kLargest, configuration.device);
  fill_with_noise(cost.fixed, 0, 1, 1);
  cost.row_term = noisy_vector(left.rows, 0, 0.3, 2);
  cost.column_term = noisy_vector(right.rows, 0, 0.3, 3);
  for (Index i = 0; i < left.rows; ++i) {
    cost.discounted.push_back(i % 3 == 0 ? static_cast<Index>(noise(i, 0, 4) * right.rows) : -1);
  }
  cost.discount = 0.3;
  const auto longest_row = [](const SparseMatrix& graph) {
    Offset longest = 1;
    for (Index i = 0; i < graph.rows; ++i) longest = std::max(longest, graph.row_length(i));
    return static_cast<double>(longest);
  };
  cost.edge = {shape.entries() / (longest_row(left) * longest_row(right)),
               with_noisy_values(left, 5), with_noisy_values(right, 6)};
  cost.neighbour = {0.036, transposed(row_normalized(left)), transposed(row_normalized(right))};
  cost.plan_weight = 0.02;
  cost.epsilon = 0.08;
  return cost;
}

/// Selects the Sinkhorn implementation: the one that the configuration would normally use, or the
/// paper's log-domain kernel.
enum class Domain { configured, log };

template <Part Timed, Domain In = Domain::configured>
class TransportCase final : public KernelCase {
 public:
  TransportCase(const Workload& workload, const Configuration& configuration)
      : configuration_(configuration),
        cost_(noisy_cost(graphs_for(Timed, workload), configuration)),
        plan_("plan", cost_.fixed.rows(), cost_.fixed.cols(), plan_element(configuration.precision),
              1, configuration.device) {
    restart();
    if (Timed >= Part::right_half) transport_->multiply();
    if (Timed >= Part::sinkhorn) transport_->assemble_cost();
    if (Timed >= Part::sinkhorn) transport_->sinkhorn(1);
  }

  static Work work(const Workload& workload, const Configuration& configuration) {
    const auto graphs = graphs_for(Timed, workload);
    const Shape shape = shape_between(graphs.first, graphs.second);
    const TransportWork step =
        In == Domain::log
            ? portable::log_transport_work(shape, configuration)
            : transport_work(shape, Start::given, configuration, default_thread_count());
    const Work cost_update = step.multiply + step.assemble_cost;
    Work work =
        std::map<Part, Work>{
            {Part::left_half, step.multiply},
            {Part::right_half, step.assemble_cost},
            {Part::cost_update, cost_update},
            {Part::sinkhorn, step.later_iteration},
            {Part::plan_update, step.update_plan},
            {Part::whole_step, cost_update + step.first_iteration +
                                   (kIterations - 1) * step.later_iteration + step.update_plan}}
            .at(Timed);
    work.memory_bytes = step.memory_bytes +
                        2 * bytes_in(shape.rows, shape.cols, plan_element(configuration.precision));
    return work;
  }

  void run() override {
    const auto runs = [](Part part) {
      return Timed == part || Timed == Part::whole_step ||
             (Timed == Part::cost_update && part < Part::cost_update);
    };
    if (runs(Part::left_half)) transport_->multiply();
    if (runs(Part::right_half)) transport_->assemble_cost();
    if (runs(Part::sinkhorn)) transport_->sinkhorn(Timed == Part::whole_step ? kIterations : 1);
    if (runs(Part::plan_update)) transport_->update_plan(kDamping);
  }

  std::string check() override {
    restart();
    transport_->multiply();
    transport_->assemble_cost();
    const std::vector<Index> rows = rows_to_check(plan_.rows());
    // The cost is compared with an absolute tolerance, since its largest term is near 1.
    const double rounding = configuration_.compression == Compression::on
                                ? kRoundingOfPackedPairs
                                : rounding_of(plan_.element());
    std::string fault = compare_rows(
        rows, [&](Index i) { return cost_row(i); },
        [&](Index i) { return reference::cost_row(cost_, plan_, i); }, {0, rounding});
    return fault.empty() && Timed >= Part::sinkhorn ? check_plan(rows, 5 * rounding) : fault;
  }

 private:
  void restart() {
    const double mass = 1 / (static_cast<double>(plan_.rows()) * plan_.cols());
    fill_with_noise(plan_, 0.01 * mass, 2 * mass, 0);
    transport_.reset();
    const auto make = In == Domain::log ? portable::make_log_transport : make_transport;
    transport_ = make(cost_, plan_, Start::given, configuration_, workspace_);
  }

  Row cost_row(Index i) const {
    Row row(plan_.cols());
    transport_->read_cost(i, row.data());
    return row;
  }

  /// Compares the plan with the reference after two Sinkhorn iterations, which are enough to run
  /// every one of Sinkhorn's loops.
  std::string check_plan(const std::vector<Index>& rows, double tolerance) {
    const reference::Sinkhorn sinkhorn(plan_.rows(), plan_.cols(), cost_.epsilon, 2,
                                       [&](Index i, double* q) { transport_->read_cost(i, q); });
    std::map<Index, Row> expected;
    for (const Index i : rows) {
      Row& row = expected[i] = sinkhorn.plan_row(cost_row(i));
      const Row before = reference::row_of(plan_, i);
      for (Index j = 0; j < plan_.cols(); ++j) {
        row[j] = kDamping * before[j] + (1 - kDamping) * row[j];
      }
    }
    transport_->sinkhorn(2);
    transport_->update_plan(kDamping);
    return compare_matrix(plan_, [&](Index i) { return expected.at(i); }, {tolerance});
  }

  Configuration configuration_;
  Workspace workspace_;
  TransportCost cost_;
  DenseMatrix plan_;
  std::unique_ptr<Transport> transport_;
};

template <Part Timed>
KernelEntry half_entry(const char* name) {
  KernelEntry entry = entry_for<TransportCase<Timed>>(name, kWidth | kTuning);
  entry.why_unavailable = [](const Configuration& configuration) {
    return configuration.products == Products::blocked && configuration.fusion
               ? why_unsupported(configuration)
               : "only the blocked, fused cost update has two halves";
  };
  return entry;
}

KernelEntry log_sinkhorn_entry() {
  KernelEntry entry =
      entry_for<TransportCase<Part::sinkhorn, Domain::log>>("log_sinkhorn", kNoAxes);
  entry.why_unavailable = [](const Configuration& configuration) {
    return !capabilities_of(configuration.device).team_kernels
               ? "the paper's kernel is written for a GPU: the portable device runs it on the host"
               : why_unsupported(configuration);
  };
  return entry;
}

}  // namespace

std::vector<KernelEntry> transport_entries() {
  return {
      half_entry<Part::left_half>("left_products"),
      half_entry<Part::right_half>("right_products"),
      entry_for<TransportCase<Part::cost_update>>("cost_update", kProducts | kFusion | kTuning),
      entry_for<TransportCase<Part::sinkhorn>>("sinkhorn", kFusion),
      log_sinkhorn_entry(),
      entry_for<TransportCase<Part::plan_update>>("plan_update", kFusion),
      entry_for<TransportCase<Part::whole_step>>("outer_iteration", kProducts | kFusion | kTuning)};
}

}  // namespace fastalign::registry
