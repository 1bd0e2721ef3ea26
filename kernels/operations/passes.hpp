#pragma once

// Each of these functions makes one pass over whole matrices, on the device that holds them.

#include "kernels/data/dense_matrix.hpp"
#include "kernels/operations/work.hpp"
#include "kernels/runtime/device.hpp"

#include <vector>

namespace fastalign {

/// out = a x + b y. `out` may be x or y. y is f32 or f64, and the others may be 16-bit beside f32.
void add(double a, const DenseMatrix& x, double b, const DenseMatrix& y, const DenseMatrix& out);

/// Computes out = xᵀ, for two distinct matrices of f32 or of f64.
void transpose(const DenseMatrix& x, const DenseMatrix& out);

/// out = Σ weights[t] exp(−products[t]). The products, in f32 or f64, are overwritten.
void sum_exponentials(const std::vector<double>& weights, const std::vector<DenseMatrix>& products,
                      const DenseMatrix& out);

/// Writes the entries into the matrix. No two of them may have the same row and column.
void set_entries(const std::vector<SparseEntry>& entries, const DenseMatrix& matrix);

/// Adds a multiple of the same entries to a matrix at each call.
using EntryAdder = std::function<void(double weight, const DenseMatrix& matrix)>;
EntryAdder make_entry_adder(const std::vector<SparseEntry>& entries, Device device);

/// Scales each row of an f32 or f64 matrix to unit length, and returns the lengths that they had.
/// A row with no entry above shortest_row() becomes zeros, with a length of zero.
std::vector<double> normalize_rows(const DenseMatrix& matrix);
Job<std::vector<double>> normalize_rows_job(const DenseMatrix& matrix);

/// Returns the magnitude below which a row counts as zero, because underflow has taken the entries
/// that give it a direction.
constexpr double shortest_row(Element real) { return real == Element::f64 ? 1e-280 : 1e-30; }

/// Returns the entries of Y Yᵀ at the non-zeros of a symmetric pattern, in the pattern's order.
std::vector<double> sddmm(const SparseMatrix& pattern, const DenseMatrix& y);
/// Prepares sddmm() as a job. The pattern must outlive the job.
Job<std::vector<double>> sddmm_job(const SparseMatrix& pattern, const DenseMatrix& y);

Work sddmm_work(const SparseMatrix& pattern, Index width, const Configuration& configuration);

}  // namespace fastalign
