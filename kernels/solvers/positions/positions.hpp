#pragma once

#include "kernels/operations/walks.hpp"
#include "kernels/runtime/device.hpp"

#include <vector>

namespace fastalign {

/// Unit rows, Y, and what else is known of them.
struct Features {
  DenseMatrix rows;
  /// Maps a vector x to Y x with no dense product, if it has inputs.
  PanelMap map;
  /// If positive, Y has that many columns, and `rows` holds only this rank's share of them.
  Index spread_width = 0;

  Index width() const { return spread_width > 0 ? spread_width : rows.cols(); }
};

struct Positions {
  Features features;  ///< R, with rows scaled to unit length
  Work work;
};

/// Whether positions come with a map. Its sweeps go through the rows in order, which a GPU cannot.
bool has_panel_maps(const Configuration& configuration);

Positions solve_positions(const RestartWalk& system, const Configuration& configuration,
                          Workspace& workspace);

/// Of two graphs, side by side where that is faster.
std::pair<Positions, Positions> solve_both_positions(const RestartWalk& first,
                                                     const RestartWalk& second,
                                                     const Configuration& configuration,
                                                     Workspace& workspace);
/// The system and the workspace must outlive the job.
Job<Positions> positions_job(const RestartWalk& system, const Configuration& configuration,
                             Workspace& workspace);

/// From a matrix whose rows have unit length or none.
Features sparse_features(const SparseMatrix& unit_rows, const Configuration& configuration);

/// The work of solve_positions(). Its memory includes R, and does not depend on the iterations.
Work positions_work(const RestartWalk& system, const Configuration& configuration);
Work positions_work(Index nodes, Offset nonzeros, Index sources, double iterations,
                    const Configuration& configuration);

}  // namespace fastalign
