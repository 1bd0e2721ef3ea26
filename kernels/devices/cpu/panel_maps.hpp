#pragma once

#include "kernels/operations/walks.hpp"

#include <algorithm>
#include <memory>

namespace fastalign::cpu {

/// A PanelMap made ready to run. All its sweeps run on one panel before the next, in cache.
class PanelMapper {
 public:
  PanelMapper() = default;
  PanelMapper(const PanelMapper&) = delete;
  PanelMapper& operator=(const PanelMapper&) = delete;
  virtual ~PanelMapper() = default;

  /// out = the columns of M, the map's own matrix, from `first_column` on.
  virtual void write_matrix(const DenseMatrix& out, Index first_column) = 0;

  /// out = x Mᵀ: the map of each row of x.
  virtual void map_rows(const DenseMatrix& x, const DenseMatrix& out) = 0;
};

/// The columns in a mapper's panel. With one product in place of two, twice b_c fits in registers.
inline int mapper_width(const Configuration& configuration) {
  return with_solver_width(configuration.tuning).solver_width;
}

std::unique_ptr<PanelMapper> make_panel_mapper(const PanelMap& map,
                                               const Configuration& configuration,
                                               Workspace& workspace);

}  // namespace fastalign::cpu
