#pragma once

#include "kernels/data/elements.hpp"
#include "kernels/devices/cpu/gather_matrix.hpp"
#include "kernels/runtime/runtime.hpp"

namespace fastalign::cpu {

/// A few columns of a dense matrix, small enough to stay in cache.
struct Panel {
  Values values;
  Index width = 0;    ///< a multiple of 8
  Offset stride = 0;  ///< in elements
};

/// Two non-negative floats in one 32-bit word. Each is shifted left over its sign and the leading
/// bits of its exponent, which must be zero. That leaves 11 significant bits for the first, in the
/// upper half, and 10 for the second, where bfloat16 would have 8.
struct PackedPair {
  static constexpr int kFirstShift = 3;
  static constexpr int kSecondShift = 2;
  /// Each value must be below twice its limit.
  static constexpr float kFirstLimit = 0x1p-64F;
  static constexpr float kSecondLimit = 1;
  /// This is added to the first value, so that it is never read as a denormal number.
  static constexpr float kLeastFirst = 0x1p-125F;
};

/// The inner loop of every sparse product: each output row is a weighted sum of panel rows, and
/// stays in registers across its non-zeros. Output rows are `panel.width` apart, from rows.begin
/// on.
template <class Real>
class Gather {
 public:
  static const Gather& best();

  /// Rows are done in order, so with `out` inside the panel this is a Gauss–Seidel sweep.
  virtual void one(const GatherMatrix<Real, 1>& a, Range rows, const Panel& panel,
                   Real* out) const = 0;

  /// Multiplies one panel by two sparse matrices, in one pass over their shared pattern.
  virtual void two(const GatherMatrix<Real, 2>& a, Range rows, const Panel& panel, Real* first,
                   Real* second) const = 0;

  /// Multiplies each of two panels by its own sparse matrix, in one pass over their shared pattern.
  /// A row of `pairs` holds the first panel's row and then the second's.
  virtual void two_of_pairs(const GatherMatrix<Real, 2>& a, Range rows, const Panel& pairs,
                            Real* first, Real* second) const = 0;

  /// Does the same for a panel whose entries are PackedPair words. It works only for float.
  virtual void two_of_packed_pairs(const GatherMatrix<Real, 2>& a, Range rows, const Panel& pairs,
                                   Real* first, Real* second) const = 0;

 protected:
  ~Gather() = default;
};

template <>
const Gather<float>& Gather<float>::best();
template <>
const Gather<double>& Gather<double>::best();

}  // namespace fastalign::cpu
