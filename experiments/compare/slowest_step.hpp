#pragma once

#include "experiments/results/results.hpp"

namespace fastalign::compare {

/// Holds one step of an alignment, such as sinkhorn, and its time on each side.
struct StepLoss {
  std::string name;
  double before = 0;
  double after = 0;
};

/// Returns the step that lost the most time, if both sides have steps and one lost any. With
/// `paired` samples, a step's loss is the median of the rounds' losses.
std::optional<StepLoss> largest_step_loss(const NamedSamples& before, const NamedSamples& after,
                                          bool paired);

/// Returns a text such as "the step sinkhorn lost the most time: 10 ms to 20 ms".
std::string text_of(const StepLoss& loss);

}  // namespace fastalign::compare
