
#include "kernels/devices/cuda/queue.hpp"
#include "kernels/devices/portable/arrays.hpp"

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

namespace fastalign::cuda {
namespace {

/// A x takes the matrices as they are, in row order. x Aᵀ is the transpose of A xᵀ, and the same
/// memory in column order is that transpose, so nothing is copied.
enum class Side { left, right };

// Destroying a descriptor frees host memory alone, and fails only for one that is invalid.
struct Destroy {
  void operator()(cusparseSpMatDescr_t matrix) const { cusparseDestroySpMat(matrix); }
  void operator()(cusparseDnMatDescr_t matrix) const { cusparseDestroyDnMat(matrix); }
};
using SparseDescriptor = std::unique_ptr<cusparseSpMatDescr, Destroy>;
using DenseDescriptor = std::unique_ptr<cusparseDnMatDescr, Destroy>;

cudaDataType type_of(const DenseMatrix& x) {
  return x.element() == Element::f64 ? CUDA_R_64F : CUDA_R_32F;
}

std::size_t bytes_in(const DenseMatrix& x) { return x.rows() * x.stride() * bytes_of(x.element()); }

DenseDescriptor describe(const DenseMatrix& x, Side side) {
  const bool left = side == Side::left;
  cusparseDnMatDescr_t descriptor = nullptr;
  check("cusparseCreateDnMat",
        cusparseCreateDnMat(&descriptor, left ? x.rows() : x.cols(), left ? x.cols() : x.rows(),
                            x.stride(), x.address(0), type_of(x),
                            left ? CUSPARSE_ORDER_ROW : CUSPARSE_ORDER_COL));
  return DenseDescriptor(descriptor);
}

/// The descriptors, the buffer and the preprocessing of one product, for operands of one shape.
class Plan {
 public:
  Plan(const SparseMatrix& a, Side side, const DenseMatrix& x, const DenseMatrix& out)
      : shape_(x.rows(), x.cols()),
        // The documentation pairs the second algorithm with row order, and the first with columns.
        algorithm_(side == Side::left ? CUSPARSE_SPMM_CSR_ALG2 : CUSPARSE_SPMM_CSR_ALG1),
        type_(type_of(x)),
        x_(describe(x, side)),
        out_(describe(out, side)) {
    // Offsets and columns must have one type, and it must be able to count the dense entries too.
    const Offset most = std::max({a.nonzeros(), x.rows() * x.stride(), out.rows() * out.stride()});
    if (most > std::numeric_limits<std::int32_t>::max()) {
      upload<std::int64_t>(a, x.element(), CUSPARSE_INDEX_64I);
    } else {
      upload<std::int32_t>(a, x.element(), CUSPARSE_INDEX_32I);
    }
    std::size_t bytes = 0;
    call("cusparseSpMM_bufferSize", cusparseSpMM_bufferSize, &bytes);
    buffer_ = allocate_on(Device::cuda, "cusparse_buffer", bytes);
    if (algorithm_ == CUSPARSE_SPMM_CSR_ALG1) {
      call("cusparseSpMM_preprocess", cusparseSpMM_preprocess, buffer_.get());
    }
  }

  bool fits(const DenseMatrix& x) const { return shape_ == std::pair(x.rows(), x.cols()); }

  void add_product(const DenseMatrix& x, const DenseMatrix& out) const {
    check("cusparseDnMatSetValues", cusparseDnMatSetValues(x_.get(), x.address(0)));
    check("cusparseDnMatSetValues", cusparseDnMatSetValues(out_.get(), out.address(0)));
    call("cusparseSpMM", cusparseSpMM, buffer_.get());
  }

 private:
  template <class Integer>
  void upload(const SparseMatrix& a, Element real, cusparseIndexType_t index_type) {
    offsets_ = portable::upload(Device::cuda, "offsets",
                                std::vector<Integer>(a.offsets.begin(), a.offsets.end()));
    columns_ = portable::upload(Device::cuda, "columns",
                                std::vector<Integer>(a.columns.begin(), a.columns.end()));
    values_ = portable::upload_reals(Device::cuda, "values", a.values, real);
    cusparseSpMatDescr_t descriptor = nullptr;
    check("cusparseCreateCsr",
          cusparseCreateCsr(&descriptor, a.rows, a.cols, a.nonzeros(), offsets_.data(),
                            columns_.data(), values_.data(), index_type, index_type,
                            CUSPARSE_INDEX_BASE_ZERO, type_));
    a_.reset(descriptor);
  }

  /// The three routines must be given the same arguments, but for the last.
  template <class Routine, class Last>
  void call(const char* name, const Routine& routine, Last last) const {
    const float one_f32 = 1;
    const double one_f64 = 1;
    const void* one = type_ == CUDA_R_64F ? static_cast<const void*>(&one_f64) : &one_f32;
    check(name, routine(current_queue().sparse, CUSPARSE_OPERATION_NON_TRANSPOSE,
                        CUSPARSE_OPERATION_NON_TRANSPOSE, one, a_.get(), x_.get(), one, out_.get(),
                        type_, algorithm_, last));
  }

  std::pair<Index, Index> shape_;
  cusparseSpMMAlg_t algorithm_;
  cudaDataType type_;
  // A descriptor does not own its arrays, so they come first and go last.
  portable::Array offsets_;
  portable::Array columns_;
  portable::Array values_;
  Block buffer_;
  SparseDescriptor a_;
  DenseDescriptor x_;
  DenseDescriptor out_;
};

class OneSidedProduct final : public SparseProduct {
 public:
  OneSidedProduct(SparseMatrix a, Side side) : a_(std::move(a)), side_(side) {}

  void apply(const DenseMatrix& x, const DenseMatrix& out) override { apply(x, nullptr, out); }

  /// With a beta other than 1, cuSPARSE first scales the output, and it does not promise that zero
  /// clears a NaN. Setting the output costs no more.
  void apply(const DenseMatrix& x, const DenseMatrix* addend, const DenseMatrix& out) {
    const Queue& queue = current_queue();
    if (addend == nullptr) {
      check("cudaMemsetAsync", cudaMemsetAsync(out.address(0), 0, bytes_in(out), queue.stream));
    } else {
      check("cudaMemcpyAsync", cudaMemcpyAsync(out.address(0), addend->address(0), bytes_in(out),
                                               cudaMemcpyDeviceToDevice, queue.stream));
    }
    if (a_.nonzeros() == 0 || x.rows() == 0 || x.cols() == 0) return;
    if (!plan_ || !plan_->fits(x)) plan_.emplace(a_, side_, x, out);
    plan_->add_product(x, out);
  }

 private:
  SparseMatrix a_;
  Side side_;
  std::optional<Plan> plan_;
};

class BothSidesProduct final : public TwoSidedProduct {
 public:
  BothSidesProduct(const SparseMatrix& a, const SparseMatrix& b, Workspace& workspace)
      : a_(a, Side::left), b_(b, Side::right), workspace_(workspace) {}

  void apply(const DenseMatrix& x, const DenseMatrix* addend, const DenseMatrix& out) override {
    const DenseMatrix left =
        workspace_.matrix("left_product", x.rows(), x.cols(), x.element(), x.device());
    a_.apply(x, left);
    b_.apply(left, addend, out);
  }

 private:
  OneSidedProduct a_;
  OneSidedProduct b_;
  Workspace& workspace_;
};

}  // namespace

std::unique_ptr<SparseProduct> make_cusparse_product(const SparseMatrix& a) {
  return std::make_unique<OneSidedProduct>(a, Side::left);
}

std::unique_ptr<TwoSidedProduct> make_cusparse_two_sided_product(const SparseMatrix& a,
                                                                 const SparseMatrix& b,
                                                                 Workspace& workspace) {
  return std::make_unique<BothSidesProduct>(a, b, workspace);
}

}  // namespace fastalign::cuda
