#pragma once

#include "experiments/results/results.hpp"

namespace fastalign::compare {

/// Holds one step of an alignment, such as sinkhorn, and its time before and after a change.
struct StepLoss {
  std::string name;
  double before = 0;
  double after = 0;
};

/// Returns the step of the algorithm whose time grew the most, or nothing if none grew or step
/// times are missing. With `paired` samples, the growth is the median of the pairs' differences.
std::optional<StepLoss> largest_step_loss(const NamedSamples& before, const NamedSamples& after,
                                          bool paired);

/// Returns a text such as "the step sinkhorn lost the most time: 10 ms to 20 ms".
std::string text_of(const StepLoss& loss);

}  // namespace fastalign::compare
