#pragma once

// This file declares the solver that runs the paper's algorithm on dense matrices (docs/model.md),
// and those steps of it that the solver in weight_ascent.hpp reuses.

#include "kernels/operations/transport.hpp"
#include "pipeline/model/iterations.hpp"
#include "pipeline/model/side.hpp"

namespace fastalign {

Solution align_exact(const ModelInput& input, const Parameters& parameters,
                     const Configuration& configuration, const StoppingRule& rule,
                     StepClock& clock);

/// Renumbers both graphs for the solver, and throws an InputError if the dense matrices would not
/// fit in memory.
std::array<Side, 2> sides_that_fit(const ModelInput& input, const Configuration& configuration,
                                   StepClock& clock);

ProblemSize size_between(const Side& side1, const Side& side2);

/// Updates the cost from the current plan, which is phase 2 (step 7) of docs/model.md.
void update_cost(Transport& transport, const TransportWork& work, const Iterations& iterations,
                 StepClock& clock);

/// Runs Sinkhorn's iterations and updates the plan, which is phase 3 (steps 8 and 9) of
/// docs/model.md. Returns the L1 change of the plan.
double update_plan(Transport& transport, int inner, double damping, const TransportWork& work,
                   const Iterations& iterations, StepClock& clock);

/// Returns a view of the plan in the caller's order of nodes, without copying it.
Plan callers_view(const DenseMatrix& plan, const Side& side1, const Side& side2);

Solution solution_from(const DenseMatrix& plan, const Side& side1, const Side& side2,
                       const Iterations& iterations, StepClock& clock);

}  // namespace fastalign
