#pragma once

#include "kernels/operations/walks.hpp"

#include <algorithm>
#include <memory>

namespace fastalign::cpu {

/// Applies a linear map that is computed by Gauss–Seidel sweeps of a sparse system (see PanelMap),
/// such as the random walk with restart. It runs all the sweeps on one block of columns, in cache,
/// before it starts the next block.
class PanelMapper {
 public:
  PanelMapper() = default;
  PanelMapper(const PanelMapper&) = delete;
  PanelMapper& operator=(const PanelMapper&) = delete;
  virtual ~PanelMapper() = default;

  /// Fills `out` with columns of the matrix that represents the linear map, from column
  /// `first_column` on.
  virtual void write_matrix(const DenseMatrix& out, Index first_column) = 0;

  /// Applies the linear map to each row of x, and writes the result to the same row of `out`.
  virtual void map_rows(const DenseMatrix& x, const DenseMatrix& out) = 0;
};

/// Returns how many dense columns the Gauss–Seidel solver takes at a time. A solver_width of 0
/// selects twice the cost update's block width, since the registers hold the sums of one sparse
/// product here instead of two.
inline int mapper_width(const Configuration& configuration) {
  return with_solver_width(configuration.tuning).solver_width;
}

std::unique_ptr<PanelMapper> make_panel_mapper(const PanelMap& map,
                                               const Configuration& configuration,
                                               Workspace& workspace);

}  // namespace fastalign::cpu
