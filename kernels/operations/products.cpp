#include "kernels/operations/products.hpp"

#include "kernels/operations/backend.hpp"
#include "kernels/operations/passes.hpp"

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

}  // namespace

std::unique_ptr<SparseProduct> make_sparse_product(const SparseMatrix& a,
                                                   const Configuration& configuration,
                                                   Workspace& workspace) {
  if (configuration.products == Products::dense)
    return std::make_unique<DenseProduct>(a, configuration);
  Backend& backend = backend_of(configuration.device);
  return configuration.products == Products::library
             ? backend.library_product(a, real_element(configuration.precision))
             : backend.blocked_product(a, configuration, workspace);
}

std::unique_ptr<TwoSidedProduct> make_two_sided_product(const SparseMatrix& a,
                                                        const SparseMatrix& b,
                                                        const Configuration& configuration,
                                                        Workspace& workspace) {
  if (configuration.products == Products::dense) {
    return std::make_unique<DenseTwoSidedProduct>(a, b, configuration, workspace);
  }
  Backend& backend = backend_of(configuration.device);
  return configuration.products == Products::library
             ? backend.library_two_sided(a, b, real_element(configuration.precision), workspace)
             : backend.blocked_two_sided(a, b, configuration, workspace);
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
  const Backend& backend = backend_of(configuration.device);
  if (configuration.products == Products::blocked)
    return backend.blocked_two_sided_work(shape, configuration, threads);
  const Element real = real_element(configuration.precision);
  const auto scratch =
      static_cast<double>(DenseMatrix::footprint_either_way(shape.rows, shape.cols, real));
  return sparse_product_work(shape.rows, shape.left_nonzeros, shape.cols, configuration) +
         sparse_product_work(shape.cols, shape.right_nonzeros, shape.rows, configuration) +
         (configuration.products == Products::library ? backend.library_overhead(shape, real)
                                                      : Work{0, 0, scratch});
}

}  // namespace fastalign
