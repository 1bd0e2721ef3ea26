#pragma once

#include "kernels/data/elements.hpp"
#include "kernels/devices/cpu/gather_matrix.hpp"
#include "kernels/runtime/runtime.hpp"

namespace fastalign::cpu {

/// A few columns of a dense matrix, small enough to stay in cache.
struct Panel {
  Values values;
  Index width = 0;    ///< the count of columns, a multiple of 8
  Offset stride = 0;  ///< the distance between rows, in elements
};

/// Packs two non-negative floats into 16 bits each of one 32-bit word. Each drops its sign bit and
/// the leading bits of its exponent, which must be zero. That leaves 11 significant bits for the
/// first, in the upper half, and 10 for the second, where bfloat16 would have 8.
struct PackedPair {
  static constexpr int kFirstShift = 3;
  static constexpr int kSecondShift = 2;
  /// To be packed into one word, the first float of a pair must be below 2 × kFirstLimit, and the
  /// second below 2 × kSecondLimit.
  static constexpr float kFirstLimit = 0x1p-64F;
  static constexpr float kSecondLimit = 1;
  /// This offset is added to the first float of a pair, so that it is never read back as a
  /// denormal.
  static constexpr float kLeastFirst = 0x1p-125F;
};

/// The inner loop of every sparse product, which multiplies sparse rows by a panel (a block of
/// dense columns). Each output row stays in registers across its non-zeros. The output starts with
/// row rows.begin, and has a stride of `panel.width`.
template <class Real>
class Gather {
 public:
  static const Gather& best();

  /// Multiplies the given rows of `a` by `panel`, a block of dense columns. Rows are computed in
  /// order, so if `out` points into the panel, this is a Gauss–Seidel sweep.
  virtual void one(const GatherMatrix<Real, 1>& a, Range rows, const Panel& panel,
                   Real* out) const = 0;

  /// Multiplies one block of dense columns by two sparse matrices, in one pass over their shared
  /// sparsity pattern.
  virtual void two(const GatherMatrix<Real, 2>& a, Range rows, const Panel& panel, Real* first,
                   Real* second) const = 0;

  /// Multiplies each of two dense blocks by its own sparse matrix, in one pass over the shared
  /// sparsity pattern. A row of `pairs` holds the first block's row and then the second's.
  virtual void two_of_pairs(const GatherMatrix<Real, 2>& a, Range rows, const Panel& pairs,
                            Real* first, Real* second) const = 0;

  /// Multiplies each of two dense blocks by its own sparse matrix, where each 32-bit word of
  /// `pairs` packs one entry of both blocks (see PackedPair). It works only for float.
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
