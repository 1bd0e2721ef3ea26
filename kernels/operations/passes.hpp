#pragma once

// Each of these functions makes one pass over whole matrices, on the device that holds them.

#include "kernels/data/dense_matrix.hpp"
#include "kernels/operations/work.hpp"
#include "kernels/runtime/device.hpp"

#include <vector>

namespace fastalign {

/// Computes out = a x + b y, where `out` may be x or y. The matrix y must be f32 or f64. If it is
/// f32, x and `out` may have 16-bit entries.
void add(double a, const DenseMatrix& x, double b, const DenseMatrix& y, const DenseMatrix& out);

/// Computes out = xᵀ, for two distinct matrices of f32 or of f64.
void transpose(const DenseMatrix& x, const DenseMatrix& out);

/// Computes out = Σ weights[t] exp(−products[t]), entry by entry. The matrices in `products` must
/// be f32 or f64, and are overwritten.
void sum_exponentials(const std::vector<double>& weights, const std::vector<DenseMatrix>& products,
                      const DenseMatrix& out);

/// Writes the entries into the matrix. No two of them may have the same row and column.
void set_entries(const std::vector<SparseEntry>& entries, const DenseMatrix& matrix);

/// A function that adds `weight` times a fixed set of sparse entries to a dense matrix.
using EntryAdder = std::function<void(double weight, const DenseMatrix& matrix)>;
EntryAdder make_entry_adder(const std::vector<SparseEntry>& entries, Device device);

/// Scales each row of an f32 or f64 matrix to unit length, and returns the original lengths. A row
/// whose entries are all below shortest_row() in magnitude is set to zero, and so is its length.
std::vector<double> normalize_rows(const DenseMatrix& matrix);
Job<std::vector<double>> normalize_rows_job(const DenseMatrix& matrix);

/// Returns the magnitude below which a row is treated as zero instead of being normalised, since
/// too many of its entries may have underflowed for its direction to be accurate.
constexpr double shortest_row(Element real) { return real == Element::f64 ? 1e-280 : 1e-30; }

/// Returns the entries of Y Yᵀ at the non-zeros of a symmetric pattern, in the pattern's order.
std::vector<double> sddmm(const SparseMatrix& pattern, const DenseMatrix& y);
/// Allocates the memory for sddmm(), and returns a job that runs it. The pattern must outlive the
/// job.
Job<std::vector<double>> sddmm_job(const SparseMatrix& pattern, const DenseMatrix& y);

Work sddmm_work(const SparseMatrix& pattern, Index width, const Configuration& configuration);

}  // namespace fastalign
