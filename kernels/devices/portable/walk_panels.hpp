#pragma once

#include "kernels/operations/walks.hpp"

namespace fastalign::portable {

/// Allocates memory to solve the random walk with restart by Chebyshev iteration, with one of
/// `weights` for each step. Returns a function that runs the solver and fills `out`. `restarts` is
/// the sparse right-hand side, with one entry for each column, in order, and is also the first
/// iterate. All the steps run on one block of `width` columns, in cache, before the next block
/// starts.
std::function<void()> iterate_in_panels(const RestartWalk& system,
                                        const std::vector<SparseEntry>& restarts,
                                        const std::vector<double>& weights, Index width,
                                        const DenseMatrix& out);

}  // namespace fastalign::portable
