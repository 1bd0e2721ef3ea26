#pragma once

#include "kernels/data/dense_matrix.hpp"
#include "kernels/devices/cpu/gather.hpp"

#include <array>

namespace fastalign::cpu {

/// Part of a row-major array.
template <class Real>
struct Tile {
  Real* data = nullptr;
  Offset stride = 0;
};

/// Streaming stores bypass the cache, for what is not read again soon. They need whole, aligned
/// cache lines, and Tiles::fence() before another thread reads.
enum class Stores { cached, streaming };

/// Copies, transposes and packs small blocks of dense matrices for the blocked sparse products.
template <class Real>
class Tiles {
 public:
  static const Tiles& best();

  /// Copies `width` columns of every row, from `column` on, into a contiguous buffer, without
  /// converting their element type. The copy starts at `first_row` and wraps around.
  virtual Panel pack_panel(const DenseMatrix& matrix, Index column, Index width, Index first_row,
                           std::byte* buffer) const = 0;

  /// Writes a contiguous tile of `width` columns into the given rows of the matrix, from `column`
  /// on.
  virtual void unpack(const Real* tile, Range rows, Index column, Index width,
                      const DenseMatrix& matrix, Stores stores) const = 0;

  /// Transposes `from`, which has `rows` rows (a multiple of 8) and `cols` columns (a multiple of
  /// 4).
  virtual void transpose(Tile<const Real> from, Index rows, Index cols, Tile<Real> to,
                         Stores stores) const = 0;

  /// Scales both arrays, and packs first[j] and second[j] into 16 bits each of first[j] (see
  /// PackedPair). One transpose or load then serves both arrays. It works only for float.
  virtual void pack_pairs(Real* first, const Real* second, Index count,
                          std::array<Real, 2> scales) const = 0;

  /// Scales a tile, rounds it to 16-bit fixed point, and packs rows 2r and 2r + 1 into the 32-bit
  /// words of row r. Transposing the words then leaves each column's entries in order. It works
  /// only for float.
  virtual void pack_rows(Real* tile, Index rows, Index width, Real scale) const = 0;

  virtual void fence() const = 0;

 protected:
  ~Tiles() = default;
};

template <>
const Tiles<float>& Tiles<float>::best();
template <>
const Tiles<double>& Tiles<double>::best();

}  // namespace fastalign::cpu
