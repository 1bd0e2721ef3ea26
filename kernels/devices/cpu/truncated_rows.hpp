#pragma once

#include "kernels/data/dense_matrix.hpp"
#include "kernels/runtime/runtime.hpp"

namespace fastalign::cpu {

/// The Gibbs kernel exp(gains[i][j] − largest[j] − peaks[i]), which is computed on demand and not
/// stored. The gains are −cost/ε, and peaks[i] makes the largest entry of row i equal to 1.
struct ImplicitKernel {
  void* const* gains = nullptr;  ///< a pointer to each row of −cost/ε, in f32
  Index cols = 0;
  const float* row_sizes = nullptr;     ///< how many identical nodes each row merges
  const float* column_sizes = nullptr;  ///< how many identical nodes each column merges
  /// The maximum of each column of −cost/ε. Padding columns hold a huge value, which makes their
  /// entries of the Gibbs kernel zero.
  const float* largest = nullptr;
  float* peaks = nullptr;

  /// Returns the count of cache lines, of kLanes entries each, in a row.
  Index lines() const { return (cols + kLanes - 1) / kLanes; }
};

/// The support of one row of the Gibbs kernel exp(−cost/ε): those of the row's cache lines in which
/// some entry exceeds a threshold.
struct SupportRow {
  Index lines = 0;
  Index* columns = nullptr;  ///< the first column of each cache line that has a large entry
  float* entries = nullptr;  ///< the Gibbs kernel's values in those cache lines, kLanes in each
};

/// The SIMD loops of truncated Sinkhorn, which iterates only on the support of the Gibbs kernel
/// exp(−cost/ε), that is, on the cache lines that hold a large entry.
class TruncatedRows {
 public:
  static const TruncatedRows& best();

  /// Returns the row's largest exponent, the maximum of k.gains[row][j] − k.largest[j] over j.
  virtual float peak(const ImplicitKernel& k, Index row) const = 0;

  /// Lists the first column of each cache line of the row in which the Gibbs kernel reaches
  /// `threshold`, and returns their count. k.peaks[row] must be set. Meanwhile it reads row `next`
  /// from memory, and sets k.peaks[next].
  virtual Index select(const ImplicitKernel& k, Index row, Index next, float threshold,
                       Index* columns) const = 0;

  /// Computes the Gibbs kernel's entries in the cache lines that `support` lists. It adds them,
  /// times k.row_sizes[row] exp(k.peaks[row]), to the column sums.
  virtual void exponentiate(const ImplicitKernel& k, Index row, const SupportRow& support,
                            float* column_sums) const = 0;

  /// Does one Sinkhorn iteration on the large entries of the Gibbs kernel, which `support` lists.
  /// It sets the row scalings u, and adds the scaled rows to the column sums. `v` must hold each
  /// column's scaling times the count of nodes merged into that column.
  virtual void scale(const SupportRow* support, const float* row_sizes, Range rows, const float* v,
                     float* u, float* column_sums) const = 0;

  /// Computes the last row scalings u, sets plan = keep × previous + weight × diag(u) K diag(v),
  /// and returns the L1 change. It uses the whole Gibbs kernel K. `scratch` must have room for a
  /// row.
  virtual double update(const ImplicitKernel& k, Range rows, const float* v, float* u, float keep,
                        float weight, const float* previous, Offset previous_stride,
                        const DenseMatrix& plan, float* scratch) const = 0;

 protected:
  ~TruncatedRows() = default;
};

}  // namespace fastalign::cpu
