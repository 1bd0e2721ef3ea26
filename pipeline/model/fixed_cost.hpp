#pragma once

#include "kernels/operations/transport.hpp"
#include "pipeline/model/side.hpp"
#include "pipeline/model/step_clock.hpp"

namespace fastalign {

/// The fraction of a run that is reported as done when phase 1 ends.
inline constexpr double kFixedCostShare = 0.35;

struct FixedCost {
  TransportCost cost;
  DenseMatrix spare;  ///< an n1 × n2 matrix of the plan's type, with its pages already faulted in
};

/// Returns a bound on C_node, which holds throughout the propagation.
double largest_node_cost(const Parameters& p, bool has_negative_attributes, bool has_prior);

/// Returns how much lower the term λa C_anc is at an anchor than elsewhere.
double anchor_discount(const Parameters& parameters);

/// Computes the part of the cost that does not depend on the plan: phase 1 of docs/model.md.
FixedCost fixed_cost(const Side& side1, const Side& side2, const Parameters& parameters,
                     const Configuration& configuration, Workspace& workspace, StepClock& clock);

/// Returns how many times C_node is propagated by the triple product with the two adjacency
/// matrices. The propagation ends once a further step would add under 1%.
int propagation_steps(const Parameters& p);

}  // namespace fastalign
