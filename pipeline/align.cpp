#include <fastalign/pipeline/align.hpp>

#include <fastalign/kernels/ranks/ranks.hpp>
#include <fastalign/pipeline/model/fixed_cost.hpp>
#include <fastalign/pipeline/model/iterations.hpp>
#include <fastalign/pipeline/model/memory_estimate.hpp>
#include <fastalign/pipeline/model/sparse_align.hpp>
#include <fastalign/pipeline/settings/settings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace fastalign {
namespace {

void refuse_what_cannot_run(const Problem& problem, const Parameters& parameters,
                            const Configuration& configuration) {
  validate(problem);
  validate(as_computed(parameters, configuration));
  validate_settings(configuration, std::nullopt, 1);
  require_memory_to_align(size_of(problem), configuration, thread_count(),
                          fmt::format("aligning {} × {} nodes in {}", problem.graph1.nodes(),
                                      problem.graph2.nodes(), name_of(configuration.precision)));
}

std::vector<Index> nodes_of(const std::vector<NodePair>& pairs, Index NodePair::*node) {
  std::vector<Index> nodes(pairs.size());
  std::transform(pairs.begin(), pairs.end(), nodes.begin(), std::mem_fn(node));
  return nodes;
}

std::shared_ptr<const DenseMatrix> on_host(const DenseMatrix& matrix) {
  return std::make_shared<const DenseMatrix>(matrix.on(Device::cpu));
}

/// For each of the caller's nodes, its row among this rank's, or -1.
std::vector<Index> own_rows(const Side& side) {
  const Range own = rank_share(side.walk.rows);
  std::vector<Index> rows = side.position_of;
  for (Index& row : rows) row = row >= own.begin && row < own.end ? row - own.begin : -1;
  return rows;
}

/// Into `ordered`. Rows stay on their rank.
Plan in_callers_order(const DenseMatrix& plan, const Side& side1, const Side& side2,
                      const DenseMatrix& ordered) {
  std::vector<Index> row_of = own_rows(side1);
  std::vector<Index> sources;
  for (Index& row : row_of) {
    if (row >= 0) sources.push_back(std::exchange(row, static_cast<Index>(sources.size())));
  }
  copy_permuted(plan, sources, side2.position_of, ordered);
  return Plan(on_host(ordered), row_of);
}

/// Ranks on unlike nodes may have been tuned apart, but must cut the matrices alike.
Configuration with_first_ranks_tuning(Configuration configuration) {
  broadcast_value(configuration.tuning);
  return configuration;
}

}  // namespace

Alignment align(const Problem& problem, const Parameters& parameters,
                const Configuration& configuration, const Observer& observer) {
  const Configuration kernels = with_first_ranks_tuning(configuration);
  start_device(kernels.device);
  StepClock clock(observer, kernels.device);
  refuse_what_cannot_run(problem, parameters, kernels);
  if (kernels.candidates > 0) {
    return align_sparse(problem, parameters, kernels.candidates, observer, clock);
  }
  clock.report("order", 0);
  const std::vector<NodePair> anchors = distinct(problem.anchors);
  const Side side1 = make_side(problem.graph1, nodes_of(anchors, &NodePair::node1));
  const Side side2 = make_side(problem.graph2, nodes_of(anchors, &NodePair::node2));
  clock.finish("order", &PhaseSeconds::fixed_cost);

  // Phase 1.
  Workspace workspace;
  const FixedCost fixed = fixed_cost(side1, side2, parameters, kernels, workspace, clock);
  const DenseMatrix& plan = fixed.spare;
  const auto transport = make_transport(fixed.cost, plan, Start::uniform, kernels, workspace);
  clock.finish("allocate", &PhaseSeconds::fixed_cost);

  Iterations iterations(parameters, observer, clock, kFixedCostShare);
  while (iterations.go_on()) {
    const TransportWork work = transport_work(shape_between(side1.walk, side2.walk),
                                              iterations.is_first() ? Start::uniform : Start::given,
                                              kernels, thread_count());

    // Phase 2: step 7.
    iterations.report("cost_update", 0);
    transport->multiply();
    clock.finish("products", &PhaseSeconds::cost_update, work.multiply);
    iterations.report("cost_update", 0.3);
    transport->assemble_cost();
    clock.finish("cost_assembly", &PhaseSeconds::cost_update, work.assemble_cost);

    // Phase 3: steps 8 and 9.
    for (int inner = 0; inner < parameters.inner; ++inner) {
      iterations.report("sinkhorn", 0.7 + 0.3 * inner / parameters.inner);
      transport->sinkhorn(1);
      clock.finish(inner == 0 ? "sinkhorn_start" : "sinkhorn", &PhaseSeconds::sinkhorn,
                   inner == 0 ? work.first_iteration : work.later_iteration);
    }
    const double change = transport->update_plan(parameters.damping);
    clock.finish("plan_update", &PhaseSeconds::sinkhorn, work.update_plan);
    iterations.finish(change,
                      [&] { return Plan(on_host(plan), own_rows(side1), side2.position_of); });
  }

  // Back to the caller's node order, in the memory of the fixed cost.
  const Plan result =
      in_callers_order(plan, side1, side2, fixed.cost.fixed.recycled_as(plan.element()));
  const auto bytes =
      static_cast<double>(DenseMatrix::footprint(result.rows(), result.cols(), plan.element()));
  clock.finish("restore_order", &PhaseSeconds::sinkhorn, {2 * bytes});
  return iterations.result(result);
}

}  // namespace fastalign
