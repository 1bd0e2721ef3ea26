#pragma once

// Sinkhorn on 1 1ᵀ + X, where `kernel` holds log X. Only the columns' scalings v are kept: those of
// the rows follow from them.

#include "kernels/data/sparse_plan.hpp"
#include "kernels/operations/work.hpp"

namespace fastalign::sparse {

/// Keeps its memory from one outer iteration to the next.
class ColumnScaler {
 public:
  ColumnScaler() = default;
  ColumnScaler(const ColumnScaler&) = delete;
  ColumnScaler& operator=(const ColumnScaler&) = delete;
  virtual ~ColumnScaler() = default;

  /// Scales the rows and then the columns, that many times, from and to log v.
  virtual void scale(Offset iterations, const Buffer<float>& log_column_scales) = 0;
};

/// The kernel must outlive it.
std::unique_ptr<ColumnScaler> make_column_scaler(const ShortRows& kernel);

/// For one use.
inline void scale_columns(const ShortRows& kernel, Offset iterations,
                          const Buffer<float>& log_column_scales) {
  make_column_scaler(kernel)->scale(iterations, log_column_scales);
}

/// For one pass over all entries, and one entry in each row that matters after that.
Work scale_columns_work(Index rows, Index cols, Index width, Offset iterations, int threads);

/// Scales the rows once more, and blends the result with the share `damping` of the plan. The
/// kernel's entries become the candidates, and are in the order that choose_candidates() gives.
/// Returns a bound on the L1 change of S.
double update_plan(const ShortRows& kernel, const Buffer<float>& log_column_scales, double damping,
                   const SparsePlan& plan, float* row_changes = nullptr);

Work update_plan_work(Index rows, Index cols, Index width);

/// Fills each row that has room with the columns of the largest background, at no excess.
void fill_rows(const SparsePlan& plan);

}  // namespace fastalign::sparse
