#include "kernels/devices/cuda/queue.hpp"
#include "kernels/devices/portable/arrays.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <utility>

namespace fastalign::cuda {
namespace {

/// Selects the product A x (left) or x Aᵀ (right). The right product is computed as A xᵀ by
/// describing the row-major matrices to cuSPARSE as column-major, so nothing is copied.
enum class Side { left, right };

// The status is ignored, since destroying a descriptor frees only host memory, and fails only if
// the descriptor is invalid.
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

constexpr Offset kMostNarrowIndex = std::numeric_limits<std::int32_t>::max();

/// A range of the dense operand's columns, as cuSPARSE sees them. For the product x Aᵀ, they are
/// rows of x.
struct Columns {
  Side side;
  Index first;
  Index count;

  void* address_in(const DenseMatrix& x) const {
    return side == Side::left ? x.address(0, first) : x.address(first);
  }
  Index length_in(const DenseMatrix& x) const { return side == Side::left ? x.rows() : x.cols(); }
  Offset span_in(const DenseMatrix& x) const {
    return (side == Side::left ? x.rows() : count) * x.stride();
  }
};

/// Returns how many dense columns one cuSPARSE call may take. Before CUDA 13.2, CSR_ALG1 silently
/// gives zeros beyond 1,048,560 columns. Older versions also reject 64-bit indices for it, so the
/// product x Aᵀ is split until its entries fit 32-bit indices.
Index most_columns(Side side, const DenseMatrix& x, const DenseMatrix& out) {
  constexpr Offset kMostColumns = 1'048'560;
  const Offset countable = kMostNarrowIndex / std::max(x.stride(), out.stride());
  return static_cast<Index>(side == Side::left ? kMostColumns
                                               : std::clamp<Offset>(countable, 1, kMostColumns));
}

DenseDescriptor describe(const DenseMatrix& x, Columns columns) {
  cusparseDnMatDescr_t descriptor = nullptr;
  check("cusparseCreateDnMat",
        cusparseCreateDnMat(&descriptor, columns.length_in(x), columns.count, x.stride(),
                            columns.address_in(x), type_of(x),
                            columns.side == Side::left ? CUSPARSE_ORDER_ROW : CUSPARSE_ORDER_COL));
  return DenseDescriptor(descriptor);
}

/// The descriptors, the buffer and the preprocessing of one product, for operands of one shape.
class Plan {
 public:
  Plan(const SparseMatrix& a, Columns columns, const DenseMatrix& x, const DenseMatrix& out)
      : type_(type_of(x)), x_(describe(x, columns)), out_(describe(out, columns)) {
    // The CSR offsets and column indices must have the same integer type, which must be wide enough
    // to index the dense operands too.
    const bool is_wide =
        std::max({a.nonzeros(), columns.span_in(x), columns.span_in(out)}) > kMostNarrowIndex;
    // cuSPARSE's documentation recommends ALG2 for row-major operands, and ALG1 for column-major.
    algorithm_ =
        columns.side == Side::left || is_wide ? CUSPARSE_SPMM_CSR_ALG2 : CUSPARSE_SPMM_CSR_ALG1;
    if (is_wide) {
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

  void add_product(Columns columns, const DenseMatrix& x, const DenseMatrix& out) const {
    check("cusparseDnMatSetValues", cusparseDnMatSetValues(x_.get(), columns.address_in(x)));
    check("cusparseDnMatSetValues", cusparseDnMatSetValues(out_.get(), columns.address_in(out)));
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

  /// Calls cusparseSpMM or its bufferSize or preprocess routine, which must all be given the same
  /// arguments except for the last.
  template <class Routine, class Last>
  void call(const char* name, const Routine& routine, Last last) const {
    const float one_f32 = 1;
    const double one_f64 = 1;
    const void* one = type_ == CUDA_R_64F ? static_cast<const void*>(&one_f64) : &one_f32;
    check(name, routine(current_queue().sparse, CUSPARSE_OPERATION_NON_TRANSPOSE,
                        CUSPARSE_OPERATION_NON_TRANSPOSE, one, a_.get(), x_.get(), one, out_.get(),
                        type_, algorithm_, last));
  }

  cusparseSpMMAlg_t algorithm_;
  cudaDataType type_;
  // A descriptor does not own its arrays, so they are declared first and destroyed last.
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

  /// Computes the product plus the optional addend. It fills `out` first and accumulates with beta
  /// = 1, because cuSPARSE does not promise that beta = 0 clears a NaN. That costs no more, since
  /// cuSPARSE would scale the output in a pass of its own.
  void apply(const DenseMatrix& x, const DenseMatrix* addend, const DenseMatrix& out) {
    const Queue& queue = current_queue();
    if (addend == nullptr) {
      check("cudaMemsetAsync", cudaMemsetAsync(out.address(0), 0, bytes_in(out), queue.stream));
    } else {
      check("cudaMemcpyAsync", cudaMemcpyAsync(out.address(0), addend->address(0), bytes_in(out),
                                               cudaMemcpyDeviceToDevice, queue.stream));
    }
    if (a_.nonzeros() == 0 || x.rows() == 0 || x.cols() == 0) return;
    const Index all = side_ == Side::left ? x.cols() : x.rows();
    if (std::exchange(planned_for_, all) != all) plans_.clear();
    const Index most = most_columns(side_, x, out);
    for (Offset first = 0; first < all; first += most) {
      const Columns columns{side_, static_cast<Index>(first),
                            static_cast<Index>(std::min<Offset>(most, all - first))};
      plans_.try_emplace(columns.count, a_, columns, x, out)
          .first->second.add_product(columns, x, out);
    }
  }

 private:
  SparseMatrix a_;
  Side side_;
  Index planned_for_ = 0;        ///< the width of the dense operand that plans_ was built for
  std::map<Index, Plan> plans_;  ///< the cuSPARSE plans, keyed by their count of dense columns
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
