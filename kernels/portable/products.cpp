#include <fastalign/kernels/portable/backend.hpp>

namespace fastalign::portable {
namespace {

class BlockedProduct final : public SparseProduct {
 public:
  BlockedProduct(const SparseMatrix& a, const Configuration& configuration)
      : a_(configuration.device, a, real_element(configuration.precision)),
        width_(configuration.tuning.block_width) {}

  void apply(const DenseMatrix& x, const DenseMatrix& out) override {
    kernels_for(x).gathers->multiply(a_, x, width_, out);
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
        tuning_(configuration.tuning),
        workspace_(workspace) {}

  void apply(const DenseMatrix& x, const DenseMatrix* addend, const DenseMatrix& out) override {
    const DenseMatrix left =
        workspace_.matrix("left_product", x.cols(), x.rows(), real_, x.device());
    const Gathers& gathers = *kernels_for(left).gathers;
    gathers.multiply_transposed(a_, x, tuning_.block_width, nullptr, left);
    gathers.multiply_transposed(b_, left, tuning_.strip_height, addend, out);
  }

 private:
  Element real_;
  Csr a_;
  Csr b_;
  Tuning tuning_;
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
          static_cast<double>(DenseMatrix::footprint(shape.cols, shape.rows, real))};
}

}  // namespace fastalign::portable
