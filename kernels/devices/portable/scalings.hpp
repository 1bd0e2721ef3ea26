#pragma once

// These kernels run Sinkhorn with one exp for each entry, as ScaledTransport describes. The gains
// become K = exp(gain − largest_j − peak_i), in which every row and column holds a 1, and the
// iterations scale K by vectors.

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
    // A team's column sums are in f32, and would lose the small entries of more rows than this.
    constexpr Index kMostRows = 512;
    const Index together = multiprocessors * with_team_defaults(tuning).sinkhorn_teams;
    const Index rounds = (rows - 1) / (together * kMostRows) + 1;
    return std::clamp(rows / kLeastRows, 1, rounds * together);
  }

  int team_rows = 1;  ///< how many rows a team reads at a time, up to kMostTeamRows
  DenseMatrix plan;
  DenseMatrix gains;  ///< A row of K, in the plan's element, begins where its gains did.
  DenseMatrix parts;  ///< each team's part of the columns' maxima or sums
  Array changes;      ///< each team's part of the plan's change, in f64

  // These arrays have one entry for each row.
  Array row_sizes;
  Array potential;  ///< (f − row_term)/ε, in f64
  Array shifts;     ///< the potential less its mean, as added to the gains
  Array peaks;

  // These arrays have one entry for each column, and are padded with zeros to a whole pack.
  Array column_sizes;
  Array largest;
  Array v;
  Array sized_v;

  /// Two integers. The first is not zero once v has left its range, whereupon the kernels that read
  /// K do nothing. The second counts the calls of scale_rows() that did their work.
  Array progress;
  Array outcome;  ///< In f64, the plan's change, and then the two integers of `progress`.
};

/// Sets the shifts to the potential less its mean, since the mean would pass into g and cost
/// accuracy. It also clears `progress`.
void centre_shifts(const Scalings& s);

void find_largest_gains(const Scalings& s);

/// Turns the gains into K, and computes the first column sums.
void exponentiate_gains(const Scalings& s);

/// Updates the potential from v and computes the column sums, in one read of K.
void scale_rows(const Scalings& s);

/// Sets v = column_mass / the column sums. With `checking`, it records in `progress` whether the
/// range of v is too wide for K.
void scale_columns(const Scalings& s, double column_mass, bool checking);

/// Updates the potential for the last time, and sets plan = damping × plan + row_mass × the scaled
/// K. If `uniform` is positive, every entry of the old plan is taken to have that value.
void update_scaled_plan(const Scalings& s, double damping, double row_mass, double uniform);

/// Fills `outcome`, so that the host gets all the results of a step in one small copy.
void sum_up(const Scalings& s);

}  // namespace fastalign::portable
