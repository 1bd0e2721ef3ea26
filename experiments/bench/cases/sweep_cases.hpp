#pragma once

#include "experiments/bench/cases/selection.hpp"

namespace fastalign::bench {

/// More cases than this are a mistake: each takes a process, and a result file is held in memory.
inline constexpr double kMostCases = 100000;

/// Returns all combinations of a sweep's axes, with the command line's values in place of its own.
/// Some may share a name. Throws an InputError if there are too many, or a combination is invalid.
std::vector<Case> cases_of_sweep(const Sweep& sweep, const Selection& selection,
                                 const Kernels& kernels);

}  // namespace fastalign::bench
