#pragma once

#include "experiments/bench/cases/selection.hpp"

namespace fastalign::bench {

/// A request for more benchmark cases than this is taken for a mistake, since each case needs its
/// own process and all their results are held in memory.
inline constexpr double kMostCases = 100000;

/// Returns a benchmark case for each combination of the sweep's settings, where values from the
/// command line replace the sweep's own. Some cases may share a name. Throws an InputError if there
/// are too many, or a combination is invalid.
std::vector<Case> cases_of_sweep(const Sweep& sweep, const Selection& selection,
                                 const Kernels& kernels);

}  // namespace fastalign::bench
