#pragma once

#include "kernels/data/dense_matrix.hpp"

namespace fastalign::library {

enum class Second { as_is, transposed };

/// Computes out = a b, or a bᵀ, with OpenBLAS or cuBLAS. The three matrices must be distinct, and
/// either all f32 or all f64.
void gemm(const DenseMatrix& a, const DenseMatrix& b, Second second, const DenseMatrix& out);

}  // namespace fastalign::library
