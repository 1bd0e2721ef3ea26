#pragma once

#include "kernels/data/elements.hpp"
#include "kernels/runtime/runtime.hpp"

namespace fastalign::cpu {

/// The weights that turn the terms of a cost Q into the gain −Q/ε.
template <class Real>
struct GainWeights {
  Real edge = 0;
  Real neighbour = 0;
  Real plan = 0;
  Real fixed = 0;  ///< the weight of one stored unit of the fixed cost
  Real log_floor = 0;
};

/// The rows of K = exp(gain). Each row is stored in place of its gains.
template <class Real>
struct KernelRows {
  void* const* rows = nullptr;
  Element element = Element::f32;
  Index cols = 0;
  const Real* row_sizes = nullptr;     ///< a: the weight of each row in a sum
  const Real* column_sizes = nullptr;  ///< b: the weight of each column in a sum
};

/// The fused loops of the cost assembly, of Sinkhorn and of the plan update. Arrays are padded to
/// whole vectors.
template <class Real>
class FusedRows {
 public:
  static const FusedRows& best();

  /// out = w.edge × edge + w.neighbour × log(scale × neighbour + floor)
  virtual void combine(const GainWeights<Real>& w, const Real* edge, const Real* neighbour,
                       Real scale, Index count, Real* out) const = 0;

  /// gains = combined + w.plan × log(plan + floor) + w.fixed × fixed + shift, and `largest` keeps
  /// each column's largest gain. The gains are written with streaming stores. The next call's
  /// `plan` and `fixed`, which lie `ahead` entries on, are prefetched.
  virtual void finish(const GainWeights<Real>& w, const Real* combined, Values plan, Values fixed,
                      Offset ahead, Real shift, Index count, Real* gains, Real* largest) const = 0;

  /// Turns gains into K = exp(gain − largest_j − peak_i) in place, with peak_i such that the row
  /// holds a 1, and adds a_i exp(peak_i) K to the column sums.
  virtual void exponentiate(const KernelRows<Real>& k, Range rows, const Real* largest, Real* peaks,
                            Real* column_sums) const = 0;

  /// Does one Sinkhorn iteration in one read of K: it sets u_i = 1 / (K_i · bv), and adds a_i u_i
  /// K_i to the column sums. `v` holds the elementwise product bv.
  virtual void scale(const KernelRows<Real>& k, Range rows, const Real* v, Real* u,
                     Real* column_sums) const = 0;

  /// Does the last row scaling and the plan update in one read of K. It sets u as scale() does, and
  /// then plan = keep × previous + weight × u K v. Here `v` holds v itself, and not bv. Returns the
  /// L1 change. Rows of `previous` and `plan` are the given strides apart.
  virtual double update(const KernelRows<Real>& k, Range rows, const Real* v, Real* u, Real keep,
                        Real weight, Values previous, Offset previous_stride, Values plan,
                        Offset plan_stride) const = 0;

 protected:
  ~FusedRows() = default;
};

template <>
const FusedRows<float>& FusedRows<float>::best();
template <>
const FusedRows<double>& FusedRows<double>::best();

}  // namespace fastalign::cpu
