#include "kernels/operations/scaled_transport.hpp"

#include "kernels/runtime/region.hpp"

namespace fastalign {

void ScaledTransport::multiply() {
  const Region region("products");
  if (!uniform_) multiply_plan();
}

void ScaledTransport::assemble_cost() {
  const Region region("cost_assembly");
  form_gains();
  exponentiated_ = false;
}

void ScaledTransport::sinkhorn(int iterations) {
  for (int iteration = 0; iteration < iterations; ++iteration) {
    if (exponentiated_) {
      if (const Region region("sinkhorn"); scale()) continue;
      // Entries that underflowed in K would now count, so K is made afresh from the present f.
      multiply();
      assemble_cost();
    }
    const Region region("exponentiate");
    exponentiate();
    exponentiated_ = true;
  }
}

double ScaledTransport::update_plan(double damping) {
  const Region region("plan_update");
  const double change = blend_into_plan(damping);
  uniform_ = false;
  return change;
}

}  // namespace fastalign
