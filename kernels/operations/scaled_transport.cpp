#include "kernels/operations/scaled_transport.hpp"

namespace fastalign {

void ScaledTransport::multiply() {
  if (!uniform_) multiply_plan();
}

void ScaledTransport::assemble_cost() {
  form_gains();
  exponentiated_ = false;
}

void ScaledTransport::sinkhorn(int iterations) {
  for (int iteration = 0; iteration < iterations; ++iteration) {
    if (exponentiated_) {
      if (scale()) continue;
      // Entries that underflowed in K would now count, so K is made afresh from the present f.
      multiply();
      assemble_cost();
    }
    exponentiate();
    exponentiated_ = true;
  }
}

double ScaledTransport::update_plan(double damping) {
  const double change = blend_into_plan(damping);
  uniform_ = false;
  return change;
}

}  // namespace fastalign
