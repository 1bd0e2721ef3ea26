#include "kernels/devices/library/kokkos_kernels.hpp"

#ifdef FASTALIGN_HAS_KOKKOS_KERNELS
#include <KokkosSparse_CrsMatrix.hpp>
#include <KokkosSparse_spmv.hpp>

#include "kernels/runtime/kokkos_compat.hpp"
#include "kernels/runtime/runtime.hpp"
#include "kernels/runtime/simd_target.hpp"
#else
#include "support/errors.hpp"
#include "support/optional_parts.hpp"
#endif

namespace fastalign::library {

#ifdef FASTALIGN_HAS_KOKKOS_KERNELS
namespace {

using HostDevice = Kokkos::Device<Kokkos::DefaultHostExecutionSpace, Kokkos::HostSpace>;

template <class T>
using Block = Kokkos::View<T**, Kokkos::LayoutRight, HostDevice, Kokkos::MemoryUnmanaged>;

// Kokkos Kernels' row loop is inlined into each run_* function, and so is compiled for the same
// instruction sets as our own kernels.

template <class Row>
__attribute__((flatten)) void run_plainly(const Row row, Range rows) {
  for (Index i = rows.begin; i < rows.end; ++i) row(i);
}

#ifdef __x86_64__
// At -O3, GCC splits Kokkos Kernels' loop over 16 columns into five pieces, which suits only SSE.
// So the AVX versions are compiled at -O2 with vectorisation.
#ifdef __clang__
#define FASTALIGN_WHOLE_VECTORS flatten
#else
#define FASTALIGN_WHOLE_VECTORS flatten, optimize("O2", "tree-vectorize", "vect-cost-model=dynamic")
#endif

template <class Row>
__attribute__((FASTALIGN_WHOLE_VECTORS, target("avx2,fma"))) void run_with_avx2(const Row row,
                                                                                Range rows) {
  for (Index i = rows.begin; i < rows.end; ++i) row(i);
}

template <class Row>
__attribute__((FASTALIGN_WHOLE_VECTORS, target("avx512f,avx512vl,avx512dq,avx512bw,fma"))) void
run_with_avx512(const Row row, Range rows) {
  for (Index i = rows.begin; i < rows.end; ++i) row(i);
}
#endif

struct RunRows {
  template <class Row>
  void operator()(Index rows, const Row& row) const {
    auto* run = run_plainly<Row>;
#ifdef __x86_64__
    const std::string target = cpu::simd_target();
    if (target == "AVX2") run = run_with_avx2<Row>;
    if (target == "AVX3") run = run_with_avx512<Row>;
#endif
    on_each_worker("kokkos_kernels_spmv", [&](int worker) { run(row, share_of(rows, worker)); });
  }
};

}  // namespace

template <class Real>
void kokkos_kernels_spmm(const CsrArrays<Real>& a, const Real* x, std::size_t width, Real* out) {
  using Matrix = KokkosSparse::CrsMatrix<const Real, const int, HostDevice, Kokkos::MemoryUnmanaged,
                                         const std::size_t>;
  const std::size_t nonzeros = a.offsets[a.rows];
  const Matrix matrix("graph", a.rows, a.cols, nonzeros,
                      typename Matrix::values_type(a.values, nonzeros),
                      typename Matrix::row_map_type(a.offsets, a.rows + 1),
                      typename Matrix::index_type(a.columns, nonzeros));
  kokkos_compat::spmv(matrix, Block<const Real>(x, a.cols, width), Block<Real>(out, a.rows, width),
                      RunRows());
  Kokkos::DefaultHostExecutionSpace().fence();
}
#else
template <class Real>
void kokkos_kernels_spmm(const CsrArrays<Real>&, const Real*, std::size_t, Real*) {
  throw InputError(why_left_out("kokkos_kernels"));
}
#endif

template void kokkos_kernels_spmm(const CsrArrays<float>&, const float*, std::size_t, float*);
template void kokkos_kernels_spmm(const CsrArrays<double>&, const double*, std::size_t, double*);

}  // namespace fastalign::library
