#pragma once

#include "pipeline/model/iterations.hpp"
#include "pipeline/model/model_input.hpp"

namespace fastalign {

/// The approximation of docs/sparse.md, for align() to call once it has checked the arguments.
Solution align_sparse(const ModelInput& input, const Parameters& parameters, int candidates,
                      const StoppingRule& rule, StepClock& clock);

/// How many of the `width` candidates of a row start as its nearest nodes by attribute.
Index attribute_neighbours(Index width);

/// The most that it allocates at once, in bytes.
double estimate_sparse_memory(const ProblemSize& size, int candidates, int threads);

}  // namespace fastalign
