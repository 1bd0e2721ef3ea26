#pragma once

#include "kernels/data/elements.hpp"
#include "kernels/data/sparse_matrix.hpp"

namespace fastalign::cpu {

/// Unfused SIMD loops, each of which does one operation on a row of `count` entries, padded to
/// whole vectors. An output may be one of the inputs. Fixed-point values are read and written as
/// raw integers, without applying their scale factor.
template <class Real>
class PlainRows {
 public:
  static const PlainRows& best();

  /// Computes out = a × x + b × y.
  virtual void add(Real a, Values x, Real b, const Real* y, Index count, Values out) const = 0;
  /// Computes out = a × x + constant + offsets, where `offsets` may be null.
  virtual void shift(Real a, const Real* x, Real constant, const Real* offsets, Index count,
                     Real* out) const = 0;
  /// Computes out = log(x + floor).
  virtual void log(Values x, Real floor, Index count, Real* out) const = 0;
  /// Computes out = exp(a × x + constant + offsets), where `offsets` may be null.
  virtual void exp(Real a, const Real* x, Real constant, const Real* offsets, Index count,
                   Real* out) const = 0;
  /// Computes out = max(out, x), entry by entry.
  virtual void keep_larger(const Real* x, Index count, Real* out) const = 0;
  /// Computes plan = keep × plan + weight × x. Returns the L1 change, with entry j weighted by
  /// sizes[j].
  virtual double blend(Real keep, Real weight, const Real* x, const Real* sizes, Index count,
                       Values plan) const = 0;

  virtual Real largest(const Real* x, Index count) const = 0;
  virtual Real largest_magnitude(const Real* x, Index count) const = 0;
  virtual Real sum(const Real* x, Index count) const = 0;
  virtual Real dot(const Real* x, const Real* y, Index count) const = 0;

 protected:
  ~PlainRows() = default;
};

template <>
const PlainRows<float>& PlainRows<float>::best();
template <>
const PlainRows<double>& PlainRows<double>::best();

}  // namespace fastalign::cpu
