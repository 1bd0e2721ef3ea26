#pragma once

#include "pipeline/model/iterations.hpp"
#include "pipeline/model/model_input.hpp"

namespace fastalign {

/// Maximises the weighted overlap of the graphs directly, by entropic steps of rising sharpness,
/// with each anchor held to its partner. It ignores attributes and prior scores, and takes no more
/// memory than the exact model. docs/model.md has the method.
Solution weight_ascent(const ModelInput& input, const Configuration& configuration,
                       StepClock& clock);

}  // namespace fastalign
