#pragma once

#include "kernels/data/dense_matrix.hpp"
#include "kernels/runtime/runtime.hpp"

namespace fastalign::cpu {

/// K = exp(gain − largest_j − peak_i), given by its gains.
struct ImplicitKernel {
  void* const* gains = nullptr;  ///< the rows, in f32
  Index cols = 0;
  const float* row_sizes = nullptr;     ///< a: the weight of each row in a sum
  const float* column_sizes = nullptr;  ///< b: the weight of each column in a sum
  const float* largest = nullptr;       ///< each column's largest gain, and huge in the padding
  float* peaks = nullptr;

  /// Returns the count of cache lines, of kLanes entries each, in a row.
  Index lines() const { return (cols + kLanes - 1) / kLanes; }
};

/// The *support* of a row of K: those of its cache lines in which some entry exceeds a threshold.
struct SupportRow {
  Index lines = 0;
  Index* columns = nullptr;  ///< the first column of each line
  float* entries = nullptr;  ///< kLanes for each line
};

/// The loops of Sinkhorn on the support of K, which correspond to those of FusedRows.
class TruncatedRows {
 public:
  static const TruncatedRows& best();

  /// Returns the largest of gain − largest_j in a row.
  virtual float peak(const ImplicitKernel& k, Index row) const = 0;

  /// Lists the support of a row whose peak is known, and returns its count of lines. Meanwhile it
  /// reads row `next` from memory, and sets its peak.
  virtual Index select(const ImplicitKernel& k, Index row, Index next, float threshold,
                       Index* columns) const = 0;

  /// Computes the entries of a row's support, and adds a_i exp(peak_i) K to the column sums.
  virtual void exponentiate(const ImplicitKernel& k, Index row, const SupportRow& support,
                            float* column_sums) const = 0;

  /// Does what FusedRows::scale() does, on the support.
  virtual void scale(const SupportRow* support, const float* row_sizes, Range rows, const float* v,
                     float* u, float* column_sums) const = 0;

  /// Does what FusedRows::update() does, with every entry of K. `scratch` has room for a row.
  virtual double update(const ImplicitKernel& k, Range rows, const float* v, float* u, float keep,
                        float weight, const float* previous, Offset previous_stride,
                        const DenseMatrix& plan, float* scratch) const = 0;

 protected:
  ~TruncatedRows() = default;
};

}  // namespace fastalign::cpu
