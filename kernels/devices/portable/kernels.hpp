#pragma once

// These GPU-style kernels compute the products and the cost. All operands are in the memory of one
// device. A launch may return before its work is done.

#include "kernels/devices/portable/arrays.hpp"
#include "kernels/devices/portable/bands.hpp"
#include "kernels/runtime/runtime.hpp"

namespace fastalign::portable {

/// Computes out = log(x + floor), where `out` may be x. The cpu device uses PlainRows::log()
/// instead.
void log_of(const DenseMatrix& x, double floor, const DenseMatrix& out);

/// Computes out = xᵀ, staging tiles in scratch memory so that reads and writes both coalesce.
void transpose_by_tiles(const DenseMatrix& x, const DenseMatrix& out);

/// Copies all the columns of `panel`, in f32 or f64, into `out`, starting at column `first`, a
/// multiple of kTile.
void copy_columns(const DenseMatrix& panel, Index first, const DenseMatrix& out);

/// Computes out = a b, or a bᵀ if `transposing`, for a device without BLAS.
void multiply_by_tiles(const DenseMatrix& a, const DenseMatrix& b, bool transposing,
                       const DenseMatrix& out);

/// Returns the row alignment of the sparse products on that device: each team's block of rows
/// begins at a multiple of this number.
Index row_grain(Device device);

/// Holds one or more intermediate products A X, of size rows × cols, on the way to A X Bᵀ. Each
/// block of kTile rows, a strip, is stored transposed, so that the multiplication by Bᵀ reads
/// contiguous memory. A record holds one column of a strip, for each product in turn.
struct Strips {
  static Offset records(Index rows, Index cols) {
    return (Offset{rows} + kTile - 1) / kTile * DenseMatrix::stride_for(cols);
  }

  std::byte* data = nullptr;
  Index rows = 0;
  Index cols = 0;
};

// The sparse products take the dense operand in blocks of `width` columns, rounded up to a multiple
// of kTile. An output must not alias an operand.

/// Computes out = A x.
void multiply(const Csr& a, const DenseMatrix& x, Index width, const DenseMatrix& out);
/// Computes out = weight × A x + kept × out, for an x of f32 or f64 with few columns.
void multiply_and_add(double weight, const Csr& a, const DenseMatrix& x, double kept,
                      const DenseMatrix& out);
/// Computes A x, and stores it in `left` as transposed blocks of rows, in f32 or f64.
void multiply_left(const Csr& a, const DenseMatrix& x, Index width, const Strips& left);
/// Computes out = left Bᵀ, plus `addend` if that is not null. The addend must have the same element
/// type as `out`.
void multiply_right(const Csr& b, const Strips& left, Index width, const DenseMatrix* addend,
                    const DenseMatrix& out);

/// The operands from which a device computes the gains, −cost/ε. The gains omit the cost's per-row
/// and per-column constants, and add shifts[i] to row i. The weights are already divided by ε.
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

/// Describes the edge and neighbourhood products A S Bᵀ of a plan S whose entries all equal `mass`.
/// Each has rank one, so the row sums of its A (left) and B (right) determine it.
struct UniformProducts {
  double mass = 0;
  Array edge_left;
  Array edge_right;
  Array neighbour_left;
  Array neighbour_right;
};

/// Computes A S for both the edge and the neighbourhood term, where `pair` holds the two matrices A
/// and S is the plan. The results have the plan's element type.
void left_products(const Csr& pair, const DenseMatrix& plan, const Tuning& tuning,
                   const Strips& left);
/// Finishes the given rows of the edge and neighbourhood products A S Bᵀ, where `left` holds both
/// A S and `pair` holds both B. The same kernel assembles those rows of the gains, −cost/ε.
void right_products(const Csr& pair, const Strips& left, Range rows, const Tuning& tuning,
                    const GainTerms& terms, const DenseMatrix& gains);
/// Assembles the gains, −cost/ε, from the complete edge and neighbourhood products. `gains` may
/// alias either product.
void assemble_gains(const DenseMatrix& edge, const DenseMatrix& neighbour, const GainTerms& terms,
                    const DenseMatrix& gains);
/// Assembles the gains, −cost/ε, for the uniform initial plan, without reading the plan.
void assemble_uniform_gains(const UniformProducts& products, const GainTerms& terms,
                            const DenseMatrix& gains);

}  // namespace fastalign::portable
