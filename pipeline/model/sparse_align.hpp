#pragma once

#include <fastalign/pipeline/model/step_clock.hpp>

namespace fastalign {

/// The approximation of docs/sparse.md, for align() to call once it has checked the arguments.
Alignment align_sparse(const Problem& problem, const Parameters& parameters, int candidates,
                       const Observer& observer, StepClock& clock);

/// The most that it allocates at once, in bytes.
double estimate_sparse_memory(const ProblemSize& size, int candidates, int threads);

}  // namespace fastalign
