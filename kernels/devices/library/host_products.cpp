// This file implements the CPU's sparse products with Kokkos Kernels, for configurations that
// select a library's SpMM (Products::library) in place of our own.

#include "kernels/devices/library/kokkos_kernels.hpp"
#include "kernels/operations/backend.hpp"
#include "kernels/operations/passes.hpp"
#include "kernels/runtime/flush_denormals.hpp"
#include "support/optional_parts.hpp"

namespace fastalign {
namespace {

template <class Real>
class LibraryProduct final : public SparseProduct {
 public:
  explicit LibraryProduct(const SparseMatrix& a)
      : offsets_(a.offsets.begin(), a.offsets.end()),
        columns_(a.columns),
        values_(a.values.begin(), a.values.end()) {}

  /// Computes out = A x, including x's padding columns, so that the library needs no remainder
  /// loop.
  void apply(const DenseMatrix& x, const DenseMatrix& out) override {
    const FlushDenormalsOnWorkers flush;
    library::kokkos_kernels_spmm<Real>(
        {out.rows(), x.rows(), offsets_.data(), columns_.data(), values_.data()}, x.row<Real>(0),
        x.stride(), out.row<Real>(0));
  }

 private:
  std::vector<std::size_t> offsets_;
  std::vector<Index> columns_;
  std::vector<Real> values_;
};

/// Computes A x Bᵀ with Kokkos Kernels, which offers only sparse × dense. Its fast layout is
/// row-major, so this computes (B (A x)ᵀ)ᵀ with explicit transposes, which cost less than a product
/// on a transposed view.
class LibraryTwoSidedProduct final : public TwoSidedProduct {
 public:
  LibraryTwoSidedProduct(std::unique_ptr<SparseProduct> a, std::unique_ptr<SparseProduct> b,
                         Workspace& workspace)
      : a_(std::move(a)), b_(std::move(b)), workspace_(workspace) {}

  void apply(const DenseMatrix& x, const DenseMatrix* addend, const DenseMatrix& out) override {
    const std::size_t bytes = DenseMatrix::footprint_either_way(x.rows(), x.cols(), x.element());
    const auto scratch = [&](const char* name, Index rows, Index cols) {
      return DenseMatrix(workspace_.block(name, bytes, x.device()), rows, cols, x.element(), 1,
                         x.device());
    };
    const DenseMatrix left = scratch("left_product", x.rows(), x.cols());
    const DenseMatrix left_transposed = scratch("transposed_product", x.cols(), x.rows());
    const DenseMatrix out_transposed = scratch("left_product", x.cols(), x.rows());
    a_->apply(x, left);
    transpose(left, left_transposed);
    b_->apply(left_transposed, out_transposed);
    transpose(out_transposed, out);
    if (addend != nullptr) add(1, *addend, 1, out, out);
  }

 private:
  std::unique_ptr<SparseProduct> a_;
  std::unique_ptr<SparseProduct> b_;
  Workspace& workspace_;
};

}  // namespace

std::string Backend::why_no_library() const { return why_left_out("kokkos_kernels"); }

std::unique_ptr<SparseProduct> Backend::library_product(const SparseMatrix& a, Element real) {
  if (real == Element::f64) return std::make_unique<LibraryProduct<double>>(a);
  return std::make_unique<LibraryProduct<float>>(a);
}

std::unique_ptr<TwoSidedProduct> Backend::library_two_sided(const SparseMatrix& a,
                                                            const SparseMatrix& b, Element real,
                                                            Workspace& workspace) {
  return std::make_unique<LibraryTwoSidedProduct>(library_product(a, real),
                                                  library_product(b, real), workspace);
}

Work Backend::library_overhead(const Shape& shape, Element real) const {
  return {4 * shape.entries() * static_cast<double>(bytes_of(real)), 0,
          2 * static_cast<double>(DenseMatrix::footprint_either_way(shape.rows, shape.cols, real))};
}

}  // namespace fastalign
