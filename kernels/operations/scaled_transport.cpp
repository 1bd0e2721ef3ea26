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
      restart();
    }
    exponentiate();
    exponentiated_ = true;
  }
}

double ScaledTransport::update_plan(double damping) {
  Blend blend = blend_into_plan(damping);
  for (; blend.missed_iterations > 0; blend = blend_into_plan(damping)) {
    restart();
    sinkhorn(blend.missed_iterations);
  }
  uniform_ = false;
  return blend.change;
}

void ScaledTransport::restart() {
  multiply();
  assemble_cost();
}

}  // namespace fastalign
