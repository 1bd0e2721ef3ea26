#pragma once

#include "kernels/operations/walks.hpp"
#include "kernels/runtime/device.hpp"

#include <vector>

namespace fastalign {

/// A feature matrix Y with rows of unit length, and optionally a faster way to multiply by it.
struct Features {
  DenseMatrix rows;
  /// Multiplies the feature matrix by a vector using only sparse products. It is unavailable if
  /// map.inputs is zero.
  PanelMap map;
  /// The total count of columns if they are distributed over the MPI ranks, so that `rows` holds
  /// only this rank's share. Otherwise it is zero.
  Index spread_width = 0;

  Index width() const { return spread_width > 0 ? spread_width : rows.cols(); }
};

struct Positions {
  Features features;  ///< the positional encodings R, with rows scaled to unit length
  Work work;
};

/// Returns true if the positional encodings R are solved by successive over-relaxation, which also
/// gives a way to multiply by R with sparse products alone (a PanelMap). That method takes the rows
/// in order, so a GPU cannot run it.
bool has_panel_maps(const Configuration& configuration);

Positions solve_positions(const RestartWalk& system, const Configuration& configuration,
                          Workspace& workspace);

/// Computes the positional encodings of both graphs, concurrently where that is faster.
std::pair<Positions, Positions> solve_both_positions(const RestartWalk& first,
                                                     const RestartWalk& second,
                                                     const Configuration& configuration,
                                                     Workspace& workspace);
/// Returns a job that computes one graph's positional encodings. The system and the workspace must
/// outlive the job.
Job<Positions> positions_job(const RestartWalk& system, const Configuration& configuration,
                             Workspace& workspace);

/// Builds features from a sparse matrix whose rows have unit length or are zero.
Features sparse_features(const SparseMatrix& unit_rows, const Configuration& configuration);

/// Estimates the work of solve_positions(). The memory includes the result, and does not depend on
/// the count of iterations.
Work positions_work(const RestartWalk& system, const Configuration& configuration);
Work positions_work(Index nodes, Offset nonzeros, Index sources, double iterations,
                    const Configuration& configuration);

}  // namespace fastalign
