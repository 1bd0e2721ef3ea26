#pragma once

#include "kernels/devices/cpu/column_reductions.hpp"
#include "kernels/devices/cpu/truncated_rows.hpp"

namespace fastalign::cpu {

/// Sinkhorn's iterations on the large entries of K alone (Schmitzer, SIAM J. Sci. Comput. 2019).
/// The gains stay as they are, so the caller can go on with all of K at any point.
class TruncatedSinkhorn {
 public:
  /// In every iteration, the entries left out hold at most this share of the plan's mass.
  static constexpr double kMostDropped = 1e-3;

  TruncatedSinkhorn(const ImplicitKernel& kernel, Index rows, Network* network,
                    const ColumnReductions<float>& columns);

  /// Returns the most memory that the support takes. Pages that it never reaches are not touched.
  static double footprint(Index rows, Index cols);

  /// Chooses the support and returns the first column sums. Returns null if the support is too
  /// large, which a sample of the rows nearly always shows.
  const double* start();

  /// Does one iteration and returns the new column sums. `v` holds the elementwise product bv.
  /// Returns null if the scalings have grown so far apart that kMostDropped may be exceeded.
  const double* scale(const float* v, float* u);

  /// Does the last scaling of the rows, and the plan update, for one worker's rows.
  double update(int worker, const float* v, float* u, float keep, float weight,
                const float* previous, Offset previous_stride, const DenseMatrix& plan) const;

  /// Returns the support's share of this rank's entries.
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
  Offset capacity_;  ///< in lines
  Offset used_ = 0;
  Buffer<float> entries_;
  Buffer<Index> first_columns_;
  std::vector<SupportRow> support_;
  float threshold_ = 0;
  double sampled_share_ = 0;
  double bound_per_threshold_;  ///< the largest ratio of the two since the last start()
};

}  // namespace fastalign::cpu
