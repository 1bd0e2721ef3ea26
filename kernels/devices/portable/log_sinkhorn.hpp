#pragma once

// This is the paper's Sinkhorn iteration, in the log domain. A team takes a row, so the update of
// the columns is the same kernel on the transposed gains.

#include "kernels/devices/portable/arrays.hpp"

namespace fastalign::portable {

/// One of Sinkhorn's two potentials, divided by ε. For each row of the gains, it is −log mean exp
/// of the row plus the other potential. That mean equals exp(peak) × sum ÷ the other potential's
/// `nodes`. Each value includes the log of its row's size, so that the other potential's sums need
/// no weights.
struct Potential {
  Array values;
  Array peaks;
  Array sums;
  Array sizes;
  double nodes = 0;
};

/// Updates `own` in two streaming passes over each row, which store no intermediate matrix.
void update_potential(const DenseMatrix& gains, const Potential& other, const Potential& own);

/// Updates `own` with four separate kernels, which leave the exponentials in `work`.
void update_potential_unfused(const DenseMatrix& gains, const Potential& other,
                              const Potential& own, const DenseMatrix& work);

/// Does the damped update of the plan towards rows of equal mass, and writes each row's L1 change
/// in f64. `source` holds the gains if `from_gains` is true, and otherwise the exponentials.
void update_plan_from_potentials(const DenseMatrix& source, bool from_gains, const Potential& other,
                                 const Potential& own, double damping, const DenseMatrix& plan,
                                 const Array& changes);

}  // namespace fastalign::portable
