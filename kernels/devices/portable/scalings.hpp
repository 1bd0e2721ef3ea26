#pragma once

// Sinkhorn with one exp for each entry, as in ScaledTransport: the gains become
// K = exp(gain − largest_j − peak_i), in which every row and column holds a 1, and vectors scale K.

#include "kernels/devices/portable/arrays.hpp"

#include <algorithm>

namespace fastalign::portable {

struct Scalings {
  /// The teams among which the rows are cut. Each has a row of `parts`, so they are few: enough to
  /// fill a GPU, and no more, since its cache must hold the rows that they are working on.
  static Index teams_for(Index rows) { return std::clamp(rows / 32, 1, 256); }

  DenseMatrix plan;
  DenseMatrix gains;  ///< A row of K, in the plan's element, begins where its gains did.
  DenseMatrix parts;  ///< each team's part of the columns' maxima or sums

  // For each row.
  Array row_sizes;
  Array potential;  ///< (f − row_term)/ε, in f64
  Array shifts;     ///< that, as the gains hold it
  Array peaks;
  Array changes;  ///< in f64

  // For each column, with zeros to the end of a pack.
  Array column_sizes;
  Array largest;
  Array sums;
  Array v;
  Array sized_v;

  Array in_range;  ///< one f64, which is 1 if v was set
};

/// Sets the shifts to the potential less its mean. That would pass into g, and cost accuracy.
void centre_shifts(const Scalings& s);

void find_largest_gains(const Scalings& s);

/// Makes K, and takes the first column sums.
void exponentiate_gains(const Scalings& s);

/// One iteration in one read: updates the potential from v, and takes the column sums.
void scale_rows(const Scalings& s);

/// v = 1 / the column sums, up to a factor, unless their range is too wide for K.
void scale_columns(const Scalings& s);

/// The last update of the potential, and plan = damping × plan + row_mass × the scaled K. With a
/// positive `uniform`, the plan is taken to have been that throughout.
void update_scaled_plan(const Scalings& s, double damping, double row_mass, double uniform);

}  // namespace fastalign::portable
