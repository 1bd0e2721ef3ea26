#pragma once

#include "kernels/devices/cpu/column_reductions.hpp"
#include "kernels/devices/cpu/truncated_rows.hpp"

namespace fastalign::cpu {

/// Runs Sinkhorn's iterations on only the large entries of the Gibbs kernel exp(−cost/ε), called
/// its support (Schmitzer, SIAM J. Sci. Comput. 2019). The exponents are not overwritten, so the
/// caller can switch to the whole kernel at any point.
class TruncatedSinkhorn {
 public:
  /// In every Sinkhorn iteration, the small entries that are skipped hold at most this fraction of
  /// the plan's mass.
  static constexpr double kMostDropped = 1e-3;

  TruncatedSinkhorn(const ImplicitKernel& kernel, Index rows, Network* network,
                    const ColumnReductions<float>& columns);

  /// Returns the most bytes that the stored large entries of the Gibbs kernel can take. Pages that
  /// stay unused are not touched.
  static double footprint(Index rows, Index cols);

  /// Selects and stores the Gibbs kernel's large entries, and returns their column sums. Returns
  /// null if there are too many to store, which a sample of the rows nearly always shows in
  /// advance.
  const double* start();

  /// Updates the row scalings u and returns the new column sums. `v` must hold each column's
  /// scaling times the count of nodes merged into that column. Returns null if the scalings have
  /// grown so far apart that the skipped entries may hold more than kMostDropped of the mass.
  const double* scale(const float* v, float* u);

  /// Does the last scaling of the rows, and the plan update, for one worker's rows.
  double update(int worker, const float* v, float* u, float keep, float weight,
                const float* previous, Offset previous_stride, const DenseMatrix& plan) const;

  /// Returns the fraction of this rank's entries of the Gibbs kernel that are kept.
  double share() const;

 private:
  Index* listed_by(int worker) const { return listed_.data() + worker * list_stride_; }
  double sampled_share() const;

  const TruncatedRows& loops_ = TruncatedRows::best();
  ImplicitKernel kernel_;
  Index rows_;
  Network* network_;
  const ColumnReductions<float>& columns_;
  double row_nodes_;
  double column_nodes_;
  Offset list_stride_;
  Buffer<Index> listed_;
  Offset capacity_;  ///< how many cache lines of the Gibbs kernel fit in entries_
  Offset used_ = 0;
  Buffer<float> entries_;
  Buffer<Index> first_columns_;
  std::vector<SupportRow> support_;
  float threshold_ = 0;
  double sampled_share_ = 0;
  /// In every iteration since start(), the skipped entries held at most threshold_ times this much
  /// of the plan's mass. The next start() chooses its threshold from it.
  double bound_per_threshold_;
};

}  // namespace fastalign::cpu
