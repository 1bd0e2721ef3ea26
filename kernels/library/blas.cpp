#include <fastalign/kernels/library/blas.hpp>

#include <fastalign/kernels/runtime/backend.hpp>
#include <fastalign/kernels/runtime/flush_denormals.hpp>

#include <cblas.h>

namespace fastalign {

using library::Second;

void library::gemm(const DenseMatrix& a, const DenseMatrix& b, Second second,
                   const DenseMatrix& out) {
  // Some OpenBLAS kernels leave `out` untouched for an empty sum.
  if (a.cols() == 0) return out.fill(0);
  backend_of(out.device()).gemm(a, b, second, out);
}

void Backend::gemm(const DenseMatrix& a, const DenseMatrix& b, Second second,
                   const DenseMatrix& out) {
  const FlushDenormalsOnWorkers flush;
  const auto call = [&](auto routine, auto real) {
    using Real = decltype(real);
    routine(CblasRowMajor, CblasNoTrans, second == Second::transposed ? CblasTrans : CblasNoTrans,
            out.rows(), out.cols(), a.cols(), 1, a.row<Real>(0), static_cast<blasint>(a.stride()),
            b.row<Real>(0), static_cast<blasint>(b.stride()), 0, out.row<Real>(0),
            static_cast<blasint>(out.stride()));
  };
  if (out.element() == Element::f64) return call(cblas_dgemm, double{});
  call(cblas_sgemm, float{});
}

}  // namespace fastalign
