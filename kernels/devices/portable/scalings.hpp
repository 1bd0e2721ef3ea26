#pragma once

// These kernels run Sinkhorn with only one exponential for each entry in each outer iteration. They
// form the Gibbs kernel K = exp(−cost/ε − largest[j] − peaks[i]), whose offsets make the maximum of
// every row and column 1. The iterations then update only the row and column scalings.

#include "kernels/devices/portable/arrays.hpp"
#include "kernels/devices/portable/backend.hpp"

#include <algorithm>

namespace fastalign::portable {

inline constexpr int kMostTeamRows = 4;

struct Scalings {
  /// Returns how many teams divide the matrix's rows. It is just enough to fill the device, since
  /// each team needs its own partial column sums, and the cache must hold every team's current
  /// rows.
  static Index teams_for(Index rows, int multiprocessors, const Tuning& tuning) {
    constexpr Index kLeastRows = 8;
    // A team takes at most this many rows, since its f32 column sums would lose small entries if
    // they ran over more rows.
    constexpr Index kMostRows = 512;
    const Index together = multiprocessors * with_team_defaults(tuning).sinkhorn_teams;
    const Index rounds = (rows - 1) / (together * kMostRows) + 1;
    return std::clamp(rows / kLeastRows, 1, rounds * together);
  }

  int team_rows = 1;  ///< how many rows a team reads at a time, up to kMostTeamRows
  DenseMatrix plan;
  /// Holds −cost/ε at first. Each row is then overwritten by that row of the Gibbs kernel, in the
  /// plan's element type.
  DenseMatrix gains;
  DenseMatrix parts;  ///< one row for each team, with its partial column maxima or sums
  Array changes;      ///< each team's part of the plan's L1 change, in f64

  // These arrays have one entry for each row.
  Array row_sizes;
  /// Sinkhorn's dual variable for each row, divided by ε, in f64. It excludes the part of the cost
  /// that is constant along a row.
  Array potential;
  Array shifts;  ///< `potential` minus its mean; shifts[i] is added to row i of −cost/ε
  Array peaks;

  // These arrays have one entry for each column, and are padded with zeros for vector loads.
  Array column_sizes;
  Array largest;
  Array v;
  Array sized_v;

  /// Holds two integers. The first becomes non-zero once a column scaling is too large or too small
  /// for the stored Gibbs kernel to stay accurate. Row updates and the plan update then do nothing.
  /// The second counts the calls of scale_rows() before that happened.
  Array progress;
  /// Holds three f64 values for the host: the L1 norm of the plan's change, whether a column
  /// scaling left its safe range, and how many row updates ran before that.
  Array outcome;
};

/// Sets s.shifts to the row potential minus its mean, and clears s.progress. The column potential
/// would otherwise have to cancel that mean, and would lose accuracy.
void centre_shifts(const Scalings& s);

void find_largest_gains(const Scalings& s);

/// Overwrites s.gains with its exponential, the Gibbs kernel, and computes the first column sums.
void exponentiate_gains(const Scalings& s);

/// Updates the row potential from the column scalings, and computes the new column sums, in one
/// read of the Gibbs kernel.
void scale_rows(const Scalings& s);

/// Sets the column scalings s.v to column_mass / the column sums. With `checking`, it records in
/// s.progress whether any is outside the range in which the Gibbs kernel stays accurate.
void scale_columns(const Scalings& s, double column_mass, bool checking);

/// Does Sinkhorn's last row update, and sets plan = damping × plan + row_mass × the scaled Gibbs
/// kernel. If `uniform` is positive, it is used in place of every entry of the old plan.
void update_scaled_plan(const Scalings& s, double damping, double row_mass, double uniform);

/// Fills s.outcome, so that the host gets all the results of an outer iteration in one small copy.
void sum_up(const Scalings& s);

}  // namespace fastalign::portable
