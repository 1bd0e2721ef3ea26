#pragma once

#include "kernels/operations/walks.hpp"

namespace fastalign::portable {

/// Chebyshev iteration with those weights, from and towards `restarts`, which has an entry for each
/// column in order. It takes all its steps on one panel of columns, which stays in cache, before
/// the next. The result is work whose memory is in place, and which fills `out`.
std::function<void()> iterate_in_panels(const RestartWalk& system,
                                        const std::vector<SparseEntry>& restarts,
                                        const std::vector<double>& weights, Index width,
                                        const DenseMatrix& out);

}  // namespace fastalign::portable
