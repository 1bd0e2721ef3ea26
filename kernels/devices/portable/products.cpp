#include "kernels/devices/portable/backend.hpp"

#include "kernels/devices/portable/gains.hpp"
#include "kernels/operations/passes.hpp"

namespace fastalign::portable {
namespace {

/// Returns the bytes of scratch memory for the intermediate A x of a product A x Bᵀ. The cost
/// update or Sinkhorn reuses this buffer later, so it is made large enough for them too, and is
/// allocated once.
std::size_t left_product_bytes(Index rows, Index cols, const Configuration& configuration) {
  if (configuration.fusion) return paired_gathers_bytes(rows, cols, configuration.precision);
  const Element real = real_element(configuration.precision);
  return std::max<std::size_t>(Strips::records(rows, cols) * kTile * bytes_of(real),
                               DenseMatrix::footprint(cols, rows, real));
}

class BlockedProduct final : public SparseProduct {
 public:
  BlockedProduct(const SparseMatrix& a, const Configuration& configuration)
      : a_(configuration.device, a, real_element(configuration.precision)),
        width_(configuration.tuning.block_width) {}

  void apply(const DenseMatrix& x, const DenseMatrix& out) override {
    multiply(a_, x, width_, out);
  }

 private:
  Csr a_;
  Index width_;
};

class BlockedTwoSidedProduct final : public TwoSidedProduct {
 public:
  BlockedTwoSidedProduct(const SparseMatrix& a, const SparseMatrix& b,
                         const Configuration& configuration, Workspace& workspace)
      : real_(real_element(configuration.precision)),
        a_(configuration.device, a, real_),
        b_(configuration.device, b, real_),
        configuration_(configuration),
        workspace_(workspace) {}

  void apply(const DenseMatrix& x, const DenseMatrix* addend, const DenseMatrix& out) override {
    if (addend != nullptr && addend->element() != out.element()) {
      const DenseMatrix product("product", out.rows(), out.cols(), real_, 1, out.device());
      apply(x, nullptr, product);
      return add(1, *addend, 1, product, out);
    }
    const Block& scratch = workspace_.block(
        "left_product", left_product_bytes(x.rows(), x.cols(), configuration_), x.device());
    const Strips left{scratch.get(), x.rows(), x.cols()};
    multiply_left(a_, x, configuration_.tuning.block_width, left);
    multiply_right(b_, left, configuration_.tuning.strip_height, addend, out);
  }

 private:
  Element real_;
  Csr a_;
  Csr b_;
  Configuration configuration_;
  Workspace& workspace_;
};

}  // namespace

std::unique_ptr<SparseProduct> Backend::blocked_product(const SparseMatrix& a,
                                                        const Configuration& configuration,
                                                        Workspace& /*workspace*/) {
  return std::make_unique<BlockedProduct>(a, configuration);
}

std::unique_ptr<TwoSidedProduct> Backend::blocked_two_sided(const SparseMatrix& a,
                                                            const SparseMatrix& b,
                                                            const Configuration& configuration,
                                                            Workspace& workspace) {
  return std::make_unique<BlockedTwoSidedProduct>(a, b, configuration, workspace);
}

Work Backend::blocked_two_sided_work(const Shape& shape, const Configuration& configuration,
                                     int /*threads*/) const {
  const Element real = real_element(configuration.precision);
  const std::size_t per_entry = bytes_of(plan_element(configuration.precision)) + bytes_of(real);
  return {2 * shape.entries() * static_cast<double>(per_entry),
          2 * (shape.left_multiplications() + shape.right_multiplications()),
          static_cast<double>(left_product_bytes(shape.rows, shape.cols, configuration))};
}

}  // namespace fastalign::portable
