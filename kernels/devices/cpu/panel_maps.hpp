#pragma once

#include "kernels/operations/walks.hpp"

#include <algorithm>
#include <memory>

namespace fastalign::cpu {

/// Applies a PanelMap. It runs all the sweeps on one panel, in cache, before it starts the next.
class PanelMapper {
 public:
  PanelMapper() = default;
  PanelMapper(const PanelMapper&) = delete;
  PanelMapper& operator=(const PanelMapper&) = delete;
  virtual ~PanelMapper() = default;

  /// Writes the columns of the map's matrix M to `out`, starting at `first_column`.
  virtual void write_matrix(const DenseMatrix& out, Index first_column) = 0;

  /// Applies the map to each row of x, so that out = x Mᵀ.
  virtual void map_rows(const DenseMatrix& x, const DenseMatrix& out) = 0;
};

/// Returns the columns in a mapper's panel. A mapper computes one product and not two, so twice b_c
/// columns fit in registers.
inline int mapper_width(const Configuration& configuration) {
  return with_solver_width(configuration.tuning).solver_width;
}

std::unique_ptr<PanelMapper> make_panel_mapper(const PanelMap& map,
                                               const Configuration& configuration,
                                               Workspace& workspace);

}  // namespace fastalign::cpu
