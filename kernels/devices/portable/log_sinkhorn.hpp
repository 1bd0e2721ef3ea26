#pragma once

// This is the paper's Sinkhorn iteration, in the log domain, on the matrix of gains, −cost/ε. Each
// team takes one row, so the column update is the same kernel on the transposed matrix.

#include "kernels/devices/portable/arrays.hpp"

namespace fastalign::portable {

/// One of Sinkhorn's two potentials, divided by ε. Each value is −log of the mean of exp(−cost/ε +
/// the other potential) along one row. `peaks` holds that row's largest exponent, and `sums` the
/// sum of its exponentials divided by exp(peak). Each value also includes the log of `sizes`, the
/// count of nodes in its row, so that the other potential's sums need no weights.
struct Potential {
  Array values;
  Array peaks;
  Array sums;
  Array sizes;
  double nodes = 0;
};

/// Updates the potential `own` from `other` and the gains, −cost/ε, in two streaming passes over
/// each row. It stores no intermediate matrix.
void update_potential(const DenseMatrix& gains, const Potential& other, const Potential& own);

/// Updates the potential `own` with four separate kernels, which leave the exponentials in `work`.
void update_potential_unfused(const DenseMatrix& gains, const Potential& other,
                              const Potential& own, const DenseMatrix& work);

/// Blends Sinkhorn's result into the plan, keeping the fraction `damping` of the old plan, and
/// writes each row's L1 change in f64. `source` holds −cost/ε if `from_gains` is true, and
/// otherwise the exponentials that update_potential_unfused() left.
void update_plan_from_potentials(const DenseMatrix& source, bool from_gains, const Potential& other,
                                 const Potential& own, double damping, const DenseMatrix& plan,
                                 const Array& changes);

}  // namespace fastalign::portable
