#pragma once

// These functions run Sinkhorn on the Gibbs kernel 1 1ᵀ + X, where X is sparse and `kernel` holds
// the logs of its entries. Only the column scalings v are stored, since the row scalings follow
// from them.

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

  /// Scales the rows and then the columns, up to `iterations` times, and updates
  /// `log_column_scales` in place. It stops early once the column sums are within `tolerance` of
  /// their marginal, in L1. Returns how many iterations it did.
  virtual Offset scale(Offset iterations, double tolerance,
                       const Buffer<float>& log_column_scales) = 0;
};

/// Makes a Sinkhorn solver for the sparse matrix `kernel`, which must outlive it.
std::unique_ptr<ColumnScaler> make_column_scaler(const ShortRows& kernel);

/// Runs a temporary ColumnScaler, for callers that scale only once.
inline void scale_columns(const ShortRows& kernel, Offset iterations,
                          const Buffer<float>& log_column_scales) {
  make_column_scaler(kernel)->scale(iterations, 0, log_column_scales);
}

/// Estimates the work of scale_columns(), assuming that after one pass over all entries, only one
/// entry in each row is large enough to iterate on.
Work scale_columns_work(Index rows, Index cols, Index width, Offset iterations, int threads);

/// Scales the rows once more, and blends the result with the fraction `damping` of the old plan.
/// The plan takes on the sparsity pattern of `kernel`, whose entries must be in the order that
/// choose_candidates() gives. Returns a bound on the plan's L1 change.
double update_plan(const ShortRows& kernel, const Buffer<float>& log_column_scales, double damping,
                   const SparsePlan& plan, float* row_changes = nullptr);

Work update_plan_work(Index rows, Index cols, Index width);

/// Fills the unused slots in each row of the sparse transport plan with the columns that have the
/// most mass among those that it does not store. The plan's values do not change.
void fill_rows(const SparsePlan& plan);

}  // namespace fastalign::sparse
