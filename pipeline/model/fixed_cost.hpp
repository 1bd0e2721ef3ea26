#pragma once

#include "kernels/operations/transport.hpp"
#include "pipeline/model/side.hpp"
#include "pipeline/model/step_clock.hpp"

namespace fastalign {

/// Where the progress stands when phase 1 ends.
inline constexpr double kFixedCostShare = 0.35;

struct FixedCost {
  TransportCost cost;
  DenseMatrix spare;  ///< n1 × n2 in the plan's element, with its pages already faulted in
};

/// What λa C_anc is lower by at an anchor.
double anchor_discount(const Parameters& parameters);

/// Phase 1 of docs/model.md: all of the cost that does not depend on the plan.
FixedCost fixed_cost(const Side& side1, const Side& side2, const Parameters& parameters,
                     const Configuration& configuration, Workspace& workspace, StepClock& clock);

/// The two-sided products that spread the node cost, which end once a step would add under 1%.
int propagation_steps(const Parameters& p);

}  // namespace fastalign
