#pragma once

// These GPU-style kernels compute the products and the cost. All operands are in the memory of one
// device. A launch may return before its work is done.

#include "kernels/devices/portable/arrays.hpp"
#include "kernels/devices/portable/bands.hpp"
#include "kernels/runtime/runtime.hpp"

namespace fastalign::portable {

/// out = log(x + floor), where `out` may be x. The cpu device's cost has its own, row by row.
void log_of(const DenseMatrix& x, double floor, const DenseMatrix& out);

/// out = xᵀ, by tiles.
void transpose_by_tiles(const DenseMatrix& x, const DenseMatrix& out);

/// Copies a panel of f32 or f64 into `out`, starting at column `first`, a multiple of kTile.
void copy_columns(const DenseMatrix& panel, Index first, const DenseMatrix& out);

/// out = a b, or a bᵀ, for a device without BLAS.
void multiply_by_tiles(const DenseMatrix& a, const DenseMatrix& b, bool transposing,
                       const DenseMatrix& out);

/// Returns the number of rows to which the bands of a Csr are aligned on that device.
Index row_grain(Device device);

/// Left products of rows × cols, in strips of kTile rows. A strip has a record for each column,
/// with that column's entries of each product. So a right product gathers from one piece of memory.
struct Strips {
  static Offset records(Index rows, Index cols) {
    return (Offset{rows} + kTile - 1) / kTile * DenseMatrix::stride_for(cols);
  }

  std::byte* data = nullptr;
  Index rows = 0;
  Index cols = 0;
};

// The products below work in panels of `width` columns, or of one tile if that is wider. An output
// must not alias an operand.

/// out = A x.
void multiply(const Csr& a, const DenseMatrix& x, Index width, const DenseMatrix& out);
/// out = weight × A x + kept × out, for a narrow x of f32 or f64.
void multiply_and_add(double weight, const Csr& a, const DenseMatrix& x, double kept,
                      const DenseMatrix& out);
/// Writes A x to the strips, in f32 or f64.
void multiply_left(const Csr& a, const DenseMatrix& x, Index width, const Strips& left);
/// out = left Bᵀ, plus the addend if there is one, which has the element of `out`.
void multiply_right(const Csr& b, const Strips& left, Index width, const DenseMatrix* addend,
                    const DenseMatrix& out);

/// The gain −Q/ε of a TransportCost, without its row and column terms, plus a shift for each row.
/// Weights are divided by ε.
struct GainTerms {
  DenseMatrix fixed;
  DenseMatrix plan;
  Array discounted;
  Array shifts;
  double fixed_weight = 0;
  double discount = 0;
  double edge_weight = 0;
  double neighbour_weight = 0;
  double plan_weight = 0;
};

/// Describes the products of a plan whose entries all equal `mass`, by the row sums of the four
/// sparse matrices.
struct UniformProducts {
  double mass = 0;
  Array edge_left;
  Array edge_right;
  Array neighbour_left;
  Array neighbour_right;
};

/// Computes the left halves of the edge and neighbourhood products, in the plan's element type.
void left_products(const Csr& pair, const DenseMatrix& plan, const Tuning& tuning,
                   const Strips& left);
/// Computes the right products of `rows`, and assembles their gains in the epilogue.
void right_products(const Csr& pair, const Strips& left, Range rows, const Tuning& tuning,
                    const GainTerms& terms, const DenseMatrix& gains);
/// Assembles the gains from products that are stored whole. `gains` may alias either product.
void assemble_gains(const DenseMatrix& edge, const DenseMatrix& neighbour, const GainTerms& terms,
                    const DenseMatrix& gains);
/// Assembles the gains of a uniform plan, without reading the plan.
void assemble_uniform_gains(const UniformProducts& products, const GainTerms& terms,
                            const DenseMatrix& gains);

}  // namespace fastalign::portable
