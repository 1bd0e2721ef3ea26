#pragma once

#include "kernels/operations/walks.hpp"

namespace fastalign::portable {

/// Allocates memory to solve the random walk by Chebyshev iteration with `weights`, and returns a
/// function that runs it and fills `out`. `restarts` is both the first iterate and the constant
/// term, and has one entry for each column, in order. All the steps run on one block of `width`
/// columns, which stays in cache, before the next block starts.
std::function<void()> iterate_in_panels(const RestartWalk& system,
                                        const std::vector<SparseEntry>& restarts,
                                        const std::vector<double>& weights, Index width,
                                        const DenseMatrix& out);

}  // namespace fastalign::portable
