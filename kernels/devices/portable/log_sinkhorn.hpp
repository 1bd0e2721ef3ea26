#pragma once

// This is the paper's Sinkhorn iteration, in the log domain, on the matrix of gains, −cost/ε. Each
// team takes one row, so the column update is the same kernel on the transposed matrix.

#include "kernels/devices/portable/arrays.hpp"

namespace fastalign::portable {

/// One of Sinkhorn's two dual vectors, or potentials, divided by ε. For the row potential:
///   values[i] = log sizes[i] − log(mean over j of exp(−cost[i][j]/ε + column potential[j])).
/// sizes[i] is the count of identical nodes merged into row i. Including its log here means that
/// the column update needs no weights. peaks[i] is the row's largest exponent, and sums[i] is its
/// sum of exp(exponent − peaks[i]).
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
