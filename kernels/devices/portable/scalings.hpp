#pragma once

// Sinkhorn with one exp for each entry, as in ScaledTransport: the gains become
// K = exp(gain − largest_j − peak_i), in which every row and column holds a 1, and vectors scale K.

#include "kernels/devices/portable/arrays.hpp"
#include "kernels/devices/portable/backend.hpp"

#include <algorithm>

namespace fastalign::portable {

inline constexpr int kMostTeamRows = 4;

struct Scalings {
  /// The teams among which the rows are cut. They fill the device, and are no more, since each has
  /// a row of `parts`, and the cache must hold the rows that they are working on.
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

  // For each row.
  Array row_sizes;
  Array potential;  ///< (f − row_term)/ε, in f64
  Array shifts;     ///< that, as the gains hold it
  Array peaks;

  // For each column, with zeros to the end of a pack.
  Array column_sizes;
  Array largest;
  Array v;
  Array sized_v;

  /// Two integers. The first is not zero once v has left its range, whereupon the kernels that read
  /// K do nothing. The second counts the calls of scale_rows() that did their work.
  Array progress;
  Array outcome;  ///< In f64, the plan's change, and then the two integers of `progress`.
};

/// Sets the shifts to the potential less its mean. That would pass into g, and cost accuracy. It
/// also clears `progress`.
void centre_shifts(const Scalings& s);

void find_largest_gains(const Scalings& s);

/// Makes K, and takes the first column sums.
void exponentiate_gains(const Scalings& s);

/// One iteration in one read: updates the potential from v, and takes the column sums.
void scale_rows(const Scalings& s);

/// v = column_mass / the column sums. With `checking`, it notes a v whose range is too wide for K.
void scale_columns(const Scalings& s, double column_mass, bool checking);

/// The last update of the potential, and plan = damping × plan + row_mass × the scaled K. With a
/// positive `uniform`, the plan is taken to have been that throughout.
void update_scaled_plan(const Scalings& s, double damping, double row_mass, double uniform);

/// Sets `outcome`, so that one small copy tells the host all of a step.
void sum_up(const Scalings& s);

}  // namespace fastalign::portable
