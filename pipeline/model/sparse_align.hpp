#pragma once

#include "pipeline/model/iterations.hpp"
#include "pipeline/model/model_input.hpp"

namespace fastalign {

/// Approximates the model with a sparse plan that keeps `candidates` entries in each row
/// (docs/sparse.md). It assumes that align() has checked the arguments.
Solution align_sparse(const ModelInput& input, const Parameters& parameters, int candidates,
                      const StoppingRule& rule, StepClock& clock);

/// Each row of the sparse plan stores `width` possible matches. This returns how many of them are
/// initially given to the nodes with the most similar attributes.
Index attribute_neighbours(Index width);

/// Returns the most bytes that align_sparse() holds at once.
double estimate_sparse_memory(const ProblemSize& size, int candidates, int threads);

}  // namespace fastalign
