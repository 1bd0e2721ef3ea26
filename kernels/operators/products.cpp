#include <fastalign/kernels/operators/products.hpp>

#include <fastalign/kernels/cpu/blocked_products.hpp>
#include <fastalign/kernels/cuda/backend.hpp>
#include <fastalign/kernels/library/blas.hpp>
#include <fastalign/kernels/library/kokkos_kernels.hpp>
#include <fastalign/kernels/passes/passes.hpp>
#include <fastalign/kernels/portable/products.hpp>
#include <fastalign/kernels/runtime/flush_denormals.hpp>

namespace fastalign {
namespace {

using library::gemm;
using library::Second;

DenseMatrix dense_graph(const SparseMatrix& a, const Configuration& configuration) {
  return to_dense("dense_graph", a, real_element(configuration.precision), configuration.device);
}

class DenseProduct final : public SparseProduct {
 public:
  DenseProduct(const SparseMatrix& a, const Configuration& configuration)
      : a_(dense_graph(a, configuration)) {}

  void apply(const DenseMatrix& x, const DenseMatrix& out) override {
    gemm(a_, x, Second::as_is, out);
  }

 private:
  DenseMatrix a_;
};

template <class Real>
class LibraryProduct final : public SparseProduct {
 public:
  explicit LibraryProduct(const SparseMatrix& a)
      : offsets_(a.offsets.begin(), a.offsets.end()),
        columns_(a.columns),
        values_(a.values.begin(), a.values.end()) {}

  /// With the padding, which spares the library its remainder loops.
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

std::unique_ptr<SparseProduct> make_library_product(const SparseMatrix& a, Element real) {
  if (real == Element::f64) return std::make_unique<LibraryProduct<double>>(a);
  return std::make_unique<LibraryProduct<float>>(a);
}

class DenseTwoSidedProduct final : public TwoSidedProduct {
 public:
  DenseTwoSidedProduct(const SparseMatrix& a, const SparseMatrix& b,
                       const Configuration& configuration, Workspace& workspace)
      : a_(dense_graph(a, configuration)),
        b_(dense_graph(b, configuration)),
        workspace_(workspace) {}

  void apply(const DenseMatrix& x, const DenseMatrix* addend, const DenseMatrix& out) override {
    const DenseMatrix left =
        workspace_.matrix("left_product", x.rows(), x.cols(), x.element(), x.device());
    gemm(a_, x, Second::as_is, left);
    gemm(left, b_, Second::transposed, out);
    if (addend != nullptr) add(1, *addend, 1, out, out);
  }

 private:
  DenseMatrix a_;
  DenseMatrix b_;
  Workspace& workspace_;
};

/// Kokkos Kernels has a left product alone. Its fast layout is row-major, so the right product is
/// (B (A x)ᵀ)ᵀ with real transposes, which cost less than a product on a transposed view.
class LibraryTwoSidedProduct final : public TwoSidedProduct {
 public:
  LibraryTwoSidedProduct(const SparseMatrix& a, const SparseMatrix& b, Element real,
                         Workspace& workspace)
      : a_(make_library_product(a, real)),
        b_(make_library_product(b, real)),
        workspace_(workspace) {}

  void apply(const DenseMatrix& x, const DenseMatrix* addend, const DenseMatrix& out) override {
    const std::size_t bytes = scratch_bytes(x.rows(), x.cols(), x.element());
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

  static std::size_t scratch_bytes(Index n1, Index n2, Element real) {
    return std::max(DenseMatrix::footprint(n1, n2, real), DenseMatrix::footprint(n2, n1, real));
  }

 private:
  std::unique_ptr<SparseProduct> a_;
  std::unique_ptr<SparseProduct> b_;
  Workspace& workspace_;
};

}  // namespace

std::unique_ptr<SparseProduct> make_sparse_product(const SparseMatrix& a,
                                                   const Configuration& configuration,
                                                   Workspace& workspace) {
  const Device device = configuration.device;
  if (configuration.products == Products::dense)
    return std::make_unique<DenseProduct>(a, configuration);
  if (configuration.products == Products::library) {
    return device == Device::cuda ? cuda::backend().make_product(a)
                                  : make_library_product(a, real_element(configuration.precision));
  }
  return device == Device::cpu ? cpu::make_blocked_product(a, configuration, workspace)
                               : portable::make_blocked_product(a, configuration);
}

std::unique_ptr<TwoSidedProduct> make_two_sided_product(const SparseMatrix& a,
                                                        const SparseMatrix& b,
                                                        const Configuration& configuration,
                                                        Workspace& workspace) {
  const Device device = configuration.device;
  if (configuration.products == Products::dense) {
    return std::make_unique<DenseTwoSidedProduct>(a, b, configuration, workspace);
  }
  if (configuration.products == Products::library) {
    if (device == Device::cuda) return cuda::backend().make_two_sided_product(a, b, workspace);
    return std::make_unique<LibraryTwoSidedProduct>(a, b, real_element(configuration.precision),
                                                    workspace);
  }
  return device == Device::cpu
             ? cpu::make_blocked_two_sided_product(a, b, configuration, workspace)
             : portable::make_blocked_two_sided_product(a, b, configuration, workspace);
}

Work sparse_product_work(Index rows, Offset nonzeros, Index width,
                         const Configuration& configuration) {
  const Element element = plan_element(configuration.precision);
  const double operands = 2.0 * rows * width * static_cast<double>(bytes_of(element));
  if (configuration.products == Products::dense) {
    const auto graph = static_cast<double>(DenseMatrix::footprint(rows, rows, element));
    return {operands + graph, 2.0 * rows * rows * width, graph};
  }
  const double graph =
      static_cast<double>(nonzeros) *
      static_cast<double>(sizeof(Index) + bytes_of(real_element(configuration.precision)));
  return {operands + graph, 2.0 * static_cast<double>(nonzeros) * width, graph};
}

Work two_sided_product_work(const Shape& shape, const Configuration& configuration, int threads) {
  if (configuration.products == Products::blocked) {
    return configuration.device == Device::cpu
               ? cpu::blocked_two_sided_product_work(shape, configuration, threads)
               : portable::blocked_two_sided_product_work(shape, configuration);
  }
  const Element real = real_element(configuration.precision);
  const auto scratch =
      static_cast<double>(LibraryTwoSidedProduct::scratch_bytes(shape.rows, shape.cols, real));
  const double transposes = 4 * shape.entries() * static_cast<double>(bytes_of(real));
  const bool transposing =
      configuration.products == Products::library && configuration.device != Device::cuda;
  return sparse_product_work(shape.rows, shape.left_nonzeros, shape.cols, configuration) +
         sparse_product_work(shape.cols, shape.right_nonzeros, shape.rows, configuration) +
         (transposing ? Work{transposes, 0, 2 * scratch} : Work{0, 0, scratch});
}

}  // namespace fastalign
