#pragma once

// The paper's Sinkhorn, in the log domain. A team takes a row, so the update of the columns is the
// same kernel on the transposed gains.

#include "kernels/devices/portable/arrays.hpp"

namespace fastalign::portable {

/// One of Sinkhorn's two potentials, over ε: for each row of the gains, −log mean exp of the row
/// plus the other potential. That mean is exp(peak) × sum ÷ the other's nodes. A value includes the
/// log of its row's size, so that the other's sums need no weights.
struct Potential {
  Array values;
  Array peaks;
  Array sums;
  Array sizes;
  double nodes = 0;
};

/// In two streaming passes over each row, which store nothing.
void update_potential(const DenseMatrix& gains, const Potential& other, const Potential& own);

/// The same in four kernels, which leave the exponentials in `work`.
void update_potential_unfused(const DenseMatrix& gains, const Potential& other,
                              const Potential& own, const DenseMatrix& work);

/// Damps the plan towards rows of equal mass, and writes each row's L1 change in f64. `source` is
/// the gains, or else the exponentials.
void update_plan_from_potentials(const DenseMatrix& source, bool from_gains, const Potential& other,
                                 const Potential& own, double damping, const DenseMatrix& plan,
                                 const Array& changes);

}  // namespace fastalign::portable
