#pragma once

#include "kernels/data/dense_matrix.hpp"

namespace fastalign::library {

enum class Second { as_is, transposed };

/// out = a b or a bᵀ, for three different matrices of f32 or of f64. By OpenBLAS, or by cuBLAS.
void gemm(const DenseMatrix& a, const DenseMatrix& b, Second second, const DenseMatrix& out);

}  // namespace fastalign::library
