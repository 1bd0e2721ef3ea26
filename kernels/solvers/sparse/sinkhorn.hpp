#pragma once

// This is Sinkhorn on the matrix 1 1ᵀ + X, where `kernel` holds log X. Only the column scalings v
// are stored, since the row scalings follow from them.

#include "kernels/data/sparse_plan.hpp"
#include "kernels/operations/work.hpp"

namespace fastalign::sparse {

/// Runs Sinkhorn's iterations, and keeps its memory from one outer iteration to the next.
class ColumnScaler {
 public:
  ColumnScaler() = default;
  ColumnScaler(const ColumnScaler&) = delete;
  ColumnScaler& operator=(const ColumnScaler&) = delete;
  virtual ~ColumnScaler() = default;

  /// Scales the rows and then the columns, `iterations` times, and updates log v in place. It stops
  /// after an iteration that found the columns' sums within `tolerance` of their marginal, in L1.
  /// Returns how many iterations it did.
  virtual Offset scale(Offset iterations, double tolerance,
                       const Buffer<float>& log_column_scales) = 0;
};

/// The kernel must outlive the scaler.
std::unique_ptr<ColumnScaler> make_column_scaler(const ShortRows& kernel);

/// Runs a temporary ColumnScaler, for callers that scale only once.
inline void scale_columns(const ShortRows& kernel, Offset iterations,
                          const Buffer<float>& log_column_scales) {
  make_column_scaler(kernel)->scale(iterations, 0, log_column_scales);
}

/// Returns the work of one pass over all entries, followed by iterations on one significant entry
/// in each row.
Work scale_columns_work(Index rows, Index cols, Index width, Offset iterations, int threads);

/// Scales the rows once more, and blends the result with the fraction `damping` of the old plan.
/// The kernel's entries become the candidates, and must be in the order that choose_candidates()
/// gives. Returns a bound on the L1 change of S.
double update_plan(const ShortRows& kernel, const Buffer<float>& log_column_scales, double damping,
                   const SparsePlan& plan, float* row_changes = nullptr);

Work update_plan_work(Index rows, Index cols, Index width);

/// Fills the free slots of each row with the columns of the largest background, with an excess of
/// zero.
void fill_rows(const SparsePlan& plan);

}  // namespace fastalign::sparse
