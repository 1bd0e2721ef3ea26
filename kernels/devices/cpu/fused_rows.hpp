#pragma once

#include "kernels/data/elements.hpp"
#include "kernels/runtime/runtime.hpp"

namespace fastalign::cpu {

/// The weights of the terms of the cost, divided by ε. The weighted sum is the gain, −cost/ε.
template <class Real>
struct GainWeights {
  Real edge = 0;
  Real neighbour = 0;
  Real plan = 0;
  /// The weight of the part of the cost that does not depend on the plan. If that part is stored as
  /// fixed-point integers, this includes their scale factor.
  Real fixed = 0;
  Real log_floor = 0;
};

/// The rows of the Gibbs kernel K = exp(−cost/ε). Each row is computed in place, over the same row
/// of −cost/ε.
template <class Real>
struct KernelRows {
  void* const* rows = nullptr;
  Element element = Element::f32;
  Index cols = 0;
  const Real* row_sizes = nullptr;     ///< how many identical nodes each row merges
  const Real* column_sizes = nullptr;  ///< how many identical nodes each column merges
};

/// The fused loops of the cost assembly, of Sinkhorn and of the plan update. Arrays are padded to
/// whole vectors.
template <class Real>
class FusedRows {
 public:
  static const FusedRows& best();

  /// Computes the edge and neighbourhood terms of −cost/ε from their sparse products:
  /// out = w.edge × edge + w.neighbour × log(scale × neighbour + w.log_floor).
  virtual void combine(const GainWeights<Real>& w, const Real* edge, const Real* neighbour,
                       Real scale, Index count, Real* out) const = 0;

  /// Completes a piece of a row of `gains`, which is −cost/ε, by adding the proximal term and the
  /// constant part of the cost to the result of combine():
  /// gains = combined + w.plan × log(plan + w.log_floor) + w.fixed × fixed + shift.
  /// It also updates the running column maxima in `largest`. It writes with streaming stores, and
  /// prefetches `plan` and `fixed` at an offset of `ahead` entries, for the next call.
  virtual void finish(const GainWeights<Real>& w, const Real* combined, Values plan, Values fixed,
                      Offset ahead, Real shift, Index count, Real* gains, Real* largest) const = 0;

  /// Overwrites the gains, −cost/ε, with the Gibbs kernel exp(gain − largest[j] − peaks[i]),
  /// setting peaks[i] so that row i has a maximum of 1. It adds each row, times
  /// row_sizes[i] exp(peaks[i]), to the column sums.
  virtual void exponentiate(const KernelRows<Real>& k, Range rows, const Real* largest, Real* peaks,
                            Real* column_sums) const = 0;

  /// Does one Sinkhorn iteration in one read of the Gibbs kernel K. It sets each row scaling u[i] =
  /// 1 / (K[i] · v), and adds row_sizes[i] u[i] K[i] to the column sums. `v` must hold each
  /// column's scaling times the count of nodes merged into that column.
  virtual void scale(const KernelRows<Real>& k, Range rows, const Real* v, Real* u,
                     Real* column_sums) const = 0;

  /// Computes the last row scalings u and updates the plan, in one read of the Gibbs kernel K:
  /// plan = keep × previous + weight × diag(u) K diag(v).
  /// `v` holds the unweighted column scalings. Returns the L1 norm of the plan's change.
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
