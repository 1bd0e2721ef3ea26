#pragma once

// Those of kernels/passes/passes.hpp, on Device::cpu.

#include <fastalign/kernels/matrices/dense_matrix.hpp>

#include <vector>

namespace fastalign::cpu {

void add(double a, const DenseMatrix& x, double b, const DenseMatrix& y, const DenseMatrix& out);
void transpose(const DenseMatrix& x, const DenseMatrix& out);
std::vector<double> normalize_rows(const DenseMatrix& matrix);
std::vector<double> sddmm(const SparseMatrix& pattern, const DenseMatrix& y);

}  // namespace fastalign::cpu
