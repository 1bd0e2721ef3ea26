#pragma once

#include "pipeline/model/iterations.hpp"
#include "pipeline/model/model_input.hpp"

namespace fastalign {

/// Maximises the weight of the conserved edges directly, by optimal-transport steps with falling
/// regularisation, with each anchor held to its partner. It ignores attributes and prior scores,
/// and takes no more memory than the exact model. docs/model.md has the method.
Solution weight_ascent(const ModelInput& input, const Configuration& configuration,
                       StepClock& clock);

}  // namespace fastalign
