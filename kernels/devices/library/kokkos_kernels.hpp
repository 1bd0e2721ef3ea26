#pragma once

// Instantiating KokkosSparse::spmv can take minutes, so it stands behind a declaration that depends
// on nothing else in the project.

#include <cstddef>

namespace fastalign::library {

template <class Real>
struct CsrArrays {
  int rows;
  int cols;
  const std::size_t* offsets;
  const int* columns;
  const Real* values;
};

/// Computes out = A x, where x and `out` are contiguous row-major matrices with `width` columns.
template <class Real>
void kokkos_kernels_spmm(const CsrArrays<Real>& a, const Real* x, std::size_t width, Real* out);

}  // namespace fastalign::library
