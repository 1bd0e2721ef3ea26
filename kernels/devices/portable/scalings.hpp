#pragma once

// These kernels run Sinkhorn with one exponential for each entry in each outer iteration. The
// gains, −cost/ε, become the Gibbs kernel K = exp(gain − largest[j] − peaks[i]), in which every row
// and column holds a 1. The iterations then update only the row and column scalings.

#include "kernels/devices/portable/arrays.hpp"
#include "kernels/devices/portable/backend.hpp"

#include <algorithm>

namespace fastalign::portable {

inline constexpr int kMostTeamRows = 4;

struct Scalings {
  /// Returns how many teams share the rows. It is just enough to fill the device, since each team
  /// needs a row of `parts`, and the cache must hold the rows that the teams are working on.
  static Index teams_for(Index rows, int multiprocessors, const Tuning& tuning) {
    constexpr Index kLeastRows = 8;
    // A team takes at most this many rows, since its f32 column sums would lose the small entries
    // of more.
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
  Array potential;  ///< the row potential, less the cost's row_term, divided by ε, in f64
  Array shifts;     ///< `potential` less its mean, which is added to each row of `gains`
  Array peaks;

  // These arrays have one entry for each column, and are padded with zeros for vector loads.
  Array column_sizes;
  Array largest;
  Array v;
  Array sized_v;

  /// Holds two integers. The first becomes non-zero once a column scaling leaves its safe range,
  /// after which the row updates and the plan update do nothing. The second counts the calls of
  /// scale_rows() before that.
  Array progress;
  /// Holds three f64 values for the host: the plan's L1 change, and the two integers of `progress`.
  Array outcome;
};

/// Sets s.shifts to the row potential less its mean, and clears s.progress. The column potential
/// would otherwise absorb the mean, and lose accuracy.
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

/// Updates the row potential for the last time, and sets plan = damping × plan + row_mass × the
/// scaled Gibbs kernel. If `uniform` is positive, every entry of the old plan is taken to be that.
void update_scaled_plan(const Scalings& s, double damping, double row_mass, double uniform);

/// Fills s.outcome, so that the host gets all the results of an outer iteration in one small copy.
void sum_up(const Scalings& s);

}  // namespace fastalign::portable
