#pragma once

// The exact model of docs/model.md, and the parts of it that the weight ascent shares.

#include "kernels/operations/transport.hpp"
#include "pipeline/model/iterations.hpp"
#include "pipeline/model/side.hpp"

namespace fastalign {

Solution align_exact(const ModelInput& input, const Parameters& parameters,
                     const Configuration& configuration, const StoppingRule& rule,
                     StepClock& clock);

/// make_sides(), which throws an InputError if their dense matrices would not fit in memory.
std::array<Side, 2> sides_that_fit(const ModelInput& input, const Configuration& configuration,
                                   StepClock& clock);

ProblemSize size_between(const Side& side1, const Side& side2);

/// Phase 2, which is step 7.
void update_cost(Transport& transport, const TransportWork& work, const Iterations& iterations,
                 StepClock& clock);

/// Phase 3, which is steps 8 and 9. Returns the L1 change of the plan.
double update_plan(Transport& transport, int inner, double damping, const TransportWork& work,
                   const Iterations& iterations, StepClock& clock);

/// The plan in the caller's order of nodes. Nothing is copied.
Plan callers_view(const DenseMatrix& plan, const Side& side1, const Side& side2);

Solution solution_from(const DenseMatrix& plan, const Side& side1, const Side& side2,
                       const Iterations& iterations, StepClock& clock);

}  // namespace fastalign
