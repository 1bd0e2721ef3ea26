#pragma once

#include "kernels/operations/walks.hpp"
#include "kernels/runtime/device.hpp"

#include <vector>

namespace fastalign {

/// A feature matrix Y with rows of unit length, and optionally a faster way to multiply by it.
struct Features {
  DenseMatrix rows;
  /// If this map has inputs, it computes Y x without a dense product.
  PanelMap map;
  /// If positive, Y has that many columns, and `rows` holds only this rank's share of them.
  Index spread_width = 0;

  Index width() const { return spread_width > 0 ? spread_width : rows.cols(); }
};

struct Positions {
  Features features;  ///< R, with rows scaled to unit length
  Work work;
};

/// Returns true if the positions come with a PanelMap. Its sweeps take the rows in order, which a
/// GPU cannot do.
bool has_panel_maps(const Configuration& configuration);

Positions solve_positions(const RestartWalk& system, const Configuration& configuration,
                          Workspace& workspace);

/// Solves for the positions of both graphs, concurrently where that is faster.
std::pair<Positions, Positions> solve_both_positions(const RestartWalk& first,
                                                     const RestartWalk& second,
                                                     const Configuration& configuration,
                                                     Workspace& workspace);
/// The system and the workspace must outlive the job.
Job<Positions> positions_job(const RestartWalk& system, const Configuration& configuration,
                             Workspace& workspace);

/// Builds features from a sparse matrix whose rows have unit length or are zero.
Features sparse_features(const SparseMatrix& unit_rows, const Configuration& configuration);

/// Returns the work of solve_positions(). Its memory includes R, and does not depend on the
/// iterations.
Work positions_work(const RestartWalk& system, const Configuration& configuration);
Work positions_work(Index nodes, Offset nonzeros, Index sources, double iterations,
                    const Configuration& configuration);

}  // namespace fastalign
