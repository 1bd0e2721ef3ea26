#include "kernels/operations/gemm.hpp"

#include "kernels/devices/library/blas_threading.hpp"
#include "kernels/operations/backend.hpp"
#include "kernels/runtime/blas_memory.hpp"
#include "kernels/runtime/flush_denormals.hpp"
#include "kernels/runtime/runtime.hpp"

#include <cblas.h>

namespace fastalign {

using library::Second;

namespace {

/// Returns how many of our threads should each call OpenBLAS on their own rows of a product, or
/// zero to make one call that OpenBLAS threads itself. The rows are divided only if we run more
/// threads than OpenBLAS supports. GCC's OpenMP would otherwise destroy the surplus threads at each
/// product, which takes longer than a small product. Each calling thread needs one of OpenBLAS's
/// buffers, which limits the count.
int count_own_callers() {
  const BlasThreading blas = blas_threading();
  if (blas.model != "openmp" || thread_count() <= blas.most_threads) return 0;
  const int callers = blas.most_threads / 2;
  return library::can_map(callers * library::kBlasBufferBytes) ? callers : 0;
}

void multiply_rows(const DenseMatrix& a, const DenseMatrix& b, Second second,
                   const DenseMatrix& out, Range rows) {
  const auto call = [&](auto routine, auto real) {
    using Real = decltype(real);
    routine(CblasRowMajor, CblasNoTrans, second == Second::transposed ? CblasTrans : CblasNoTrans,
            rows.end - rows.begin, out.cols(), a.cols(), 1, a.row<Real>(rows.begin),
            static_cast<blasint>(a.stride()), b.row<Real>(0), static_cast<blasint>(b.stride()), 0,
            out.row<Real>(rows.begin), static_cast<blasint>(out.stride()));
  };
  if (out.element() == Element::f64) return call(cblas_dgemm, double{});
  call(cblas_sgemm, float{});
}

}  // namespace

void library::gemm(const DenseMatrix& a, const DenseMatrix& b, Second second,
                   const DenseMatrix& out) {
  // If the inner dimension is zero, some OpenBLAS kernels leave `out` untouched instead of zero.
  if (a.cols() == 0) return out.fill(0);
  backend_of(out.device()).gemm(a, b, second, out);
}

void Backend::gemm(const DenseMatrix& a, const DenseMatrix& b, Second second,
                   const DenseMatrix& out) {
  constexpr double kMultiplicationsWorthNewThreads = 4e9;
  static const int callers = count_own_callers();
  if (callers > 0 && 1.0 * out.rows() * out.cols() * a.cols() < kMultiplicationsWorthNewThreads) {
    return for_each_row("gemm", callers, [&](Index part, int) {
      const auto bound = [&](Offset k) { return static_cast<Index>(out.rows() * k / callers); };
      if (bound(part) < bound(part + 1))
        multiply_rows(a, b, second, out, {bound(part), bound(part + 1)});
    });
  }
  const FlushDenormalsOnWorkers flush;
  multiply_rows(a, b, second, out, {0, out.rows()});
}

}  // namespace fastalign
