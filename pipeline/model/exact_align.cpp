#include "pipeline/model/exact_align.hpp"

#include "kernels/runtime/ranks.hpp"
#include "pipeline/model/fixed_cost.hpp"
#include "pipeline/model/memory_estimate.hpp"
#include "pipeline/model/relations.hpp"

namespace fastalign {

Solution align_exact(const ModelInput& input, const Parameters& parameters,
                     const Configuration& configuration, const StoppingRule& rule,
                     StepClock& clock) {
  const std::array<Side, 2> sides = sides_that_fit(input, configuration, clock);
  const Side& side1 = sides[0];
  const Side& side2 = sides[1];

  // Phase 1 computes the part of the cost that does not depend on the plan.
  Workspace workspace;
  FixedCost fixed = fixed_cost(side1, side2, parameters, configuration, workspace, clock);
  clock.start("allocate", &PhaseSeconds::fixed_cost);
  const DenseMatrix& plan = fixed.spare;
  const auto transport = make_transport(fixed.cost, plan, Start::uniform, configuration, workspace);
  std::optional<RelationTerm> relations =
      relation_term(input, parameters, side1.position_of, side2.position_of);
  clock.finish();

  Iterations iterations(rule, clock, kFixedCostShare);
  while (iterations.go_on()) {
    const TransportWork work = transport_work(shape_between(side1.walk, side2.walk),
                                              iterations.is_first() ? Start::uniform : Start::given,
                                              configuration, thread_count());
    if (relations) {
      clock.start("relations", &PhaseSeconds::cost_update);
      update_bonus(*relations, side1, side2, iterations.is_first() ? nullptr : &plan, fixed.cost);
      clock.finish();
    }
    update_cost(*transport, work, iterations, clock);
    const double change =
        update_plan(*transport, parameters.inner, parameters.damping, work, iterations, clock);
    iterations.finish(change, [&] { return callers_view(plan, side1, side2); });
  }
  return solution_from(plan, side1, side2, iterations, clock);
}

std::array<Side, 2> sides_that_fit(const ModelInput& input, const Configuration& configuration,
                                   StepClock& clock) {
  clock.start("order", &PhaseSeconds::fixed_cost);
  const bool has_classes = uses_classes(configuration);
  if (!has_classes) require_room(input.problem, size_of(input), configuration);
  clock.report("order", 0);
  std::array<Side, 2> sides = make_sides(input, configuration);
  if (has_classes) require_room(input.problem, size_between(sides[0], sides[1]), configuration);
  clock.finish();
  return sides;
}

ProblemSize size_between(const Side& side1, const Side& side2) {
  return {side1.walk.rows,
          side2.walk.rows,
          side1.walk.nonzeros(),
          side2.walk.nonzeros(),
          static_cast<Index>(side1.anchors.size()),
          side1.attributes.cols,
          side1.prior.nonzeros(),
          static_cast<double>(side1.attributes.nonzeros() + side2.attributes.nonzeros()) /
              std::max(1.0, (1.0 * side1.walk.rows + side2.walk.rows) * side1.attributes.cols)};
}

void update_cost(Transport& transport, const TransportWork& work, const Iterations& iterations,
                 StepClock& clock) {
  iterations.report("cost_update", 0);
  clock.start("products", &PhaseSeconds::cost_update);
  transport.multiply();
  clock.finish(work.multiply);
  iterations.report("cost_update", 0.3);
  clock.start("cost_assembly", &PhaseSeconds::cost_update);
  transport.assemble_cost();
  clock.finish(work.assemble_cost);
}

double update_plan(Transport& transport, int inner, double damping, const TransportWork& work,
                   const Iterations& iterations, StepClock& clock) {
  for (int done = 0; done < inner; ++done) {
    iterations.report("sinkhorn", 0.7 + 0.3 * done / inner);
    clock.start(done == 0 ? "sinkhorn_start" : "sinkhorn", &PhaseSeconds::sinkhorn);
    transport.sinkhorn(1);
    if (const std::optional<double> share = transport.truncated_share()) {
      // This counts the memory traffic when Sinkhorn skips the negligible entries of exp(−C/ε). The
      // first iteration reads all of the cost C and writes the fraction `share` that it keeps.
      // Later iterations read only that fraction.
      clock.finish((*share + (done == 0 ? 1 : 0)) * work.later_iteration);
    } else {
      clock.finish(done == 0 ? work.first_iteration : work.later_iteration);
    }
  }
  clock.start("plan_update", &PhaseSeconds::sinkhorn);
  const double change = transport.update_plan(damping);
  clock.finish(work.update_plan);
  return change;
}

Plan callers_view(const DenseMatrix& plan, const Side& side1, const Side& side2) {
  const Range own = rank_share(side1.network, side1.walk.rows);
  std::vector<Index> rows = side1.position_of;
  for (Index& row : rows) row = row >= own.begin && row < own.end ? row - own.begin : -1;
  return Plan(plan, rows, side2.position_of, side1.network);
}

Solution solution_from(const DenseMatrix& plan, const Side& side1, const Side& side2,
                       const Iterations& iterations, StepClock& clock) {
  clock.start("restore_order", &PhaseSeconds::sinkhorn);
  Solution solution{callers_view(plan, side1, side2), iterations.changes(),
                    static_cast<Index>(side1.sizes.size()), static_cast<Index>(side2.sizes.size())};
  clock.finish();
  return solution;
}

}  // namespace fastalign
