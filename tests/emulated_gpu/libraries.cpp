// Emulates the cuSPARSE and cuBLAS calls that FastAlign makes, following their documentation.

#include "emulated_gpu/emulator.hpp"

#include <cublas_v2.h>
#include <cusparse.h>

#include <algorithm>
#include <cstdint>
#include <tuple>

using fastalign::testing::Emulator;
using fastalign::testing::gpu;
using fastalign::testing::obeys;
using std::int64_t;

struct cusparseContext {
  cudaStream_t stream = nullptr;
};

struct cublasContext {
  cudaStream_t stream = nullptr;
};

struct cusparseDnMatDescr {
  int64_t rows, cols, leading;
  void* values;
  cudaDataType type;
  cusparseOrder_t order;

  int64_t place(int64_t i, int64_t j) const {
    return order == CUSPARSE_ORDER_ROW ? i * leading + j : j * leading + i;
  }
  bool is_valid() const {
    const std::size_t entry = type == CUDA_R_64F ? 8 : 4;
    return obeys(leading >= (order == CUSPARSE_ORDER_ROW ? cols : rows), "a leading dimension") &&
           obeys(reinterpret_cast<std::uintptr_t>(values) % entry == 0, "values are aligned") &&
           obeys(Emulator::instance().holds(values, (place(rows - 1, cols - 1) + 1) * entry),
                 "a dense matrix is in the device's live memory");
  }
};

struct cusparseSpMatDescr {
  int64_t rows, cols, nonzeros;
  void *offsets, *columns, *values;
  std::size_t index_bytes;
  cudaDataType type;
  /// Holds the buffer last given to cusparseSpMM_preprocess, and the arguments that later calls
  /// with that buffer must repeat.
  mutable std::tuple<void*, cusparseSpMMAlg_t, int64_t> active{};

  int64_t index(const void* array, int64_t k) const {
    return index_bytes == 8 ? static_cast<const int64_t*>(array)[k]
                            : static_cast<const std::int32_t*>(array)[k];
  }
};

namespace {

constexpr std::size_t kBufferBytes = 1000;

cusparseStatus_t sparse_status(const char* call, bool valid = true) {
  return gpu().fails(call) || !valid ? CUSPARSE_STATUS_INVALID_VALUE : CUSPARSE_STATUS_SUCCESS;
}

bool is_valid_product(cusparseOperation_t on_a, cusparseOperation_t on_b,
                      const cusparseSpMatDescr& a, const cusparseDnMatDescr& b,
                      const cusparseDnMatDescr& c, cudaDataType type, cusparseSpMMAlg_t algorithm) {
  return obeys(on_a == CUSPARSE_OPERATION_NON_TRANSPOSE && on_b == on_a, "nothing is transposed") &&
         obeys(a.rows == c.rows && a.cols == b.rows && b.cols == c.cols, "dimensions agree") &&
         obeys(a.type == type && b.type == type && c.type == type, "precision is uniform") &&
         obeys(b.order == c.order && b.values != c.values, "B and C are two of one layout") &&
         obeys(algorithm == (b.order == CUSPARSE_ORDER_ROW ? CUSPARSE_SPMM_CSR_ALG2
                                                           : CUSPARSE_SPMM_CSR_ALG1),
               "the algorithm suits the layout") &&
         obeys(algorithm != CUSPARSE_SPMM_CSR_ALG1 || (a.index_bytes == 4 && c.cols <= 1'048'560),
               "the first algorithm has 32-bit indices, and at most 1,048,560 columns") &&
         obeys(a.index_bytes == 8 || std::max(b.place(b.rows - 1, b.cols - 1),
                                              c.place(c.rows - 1, c.cols - 1)) <= INT32_MAX,
               "the indices can count the dense entries") &&
         obeys(gpu().holds(a.offsets, (a.rows + 1) * a.index_bytes) &&
                   gpu().holds(a.columns, a.nonzeros * a.index_bytes) &&
                   gpu().holds(a.values, a.nonzeros * (type == CUDA_R_64F ? 8 : 4)),
               "a sparse matrix's arrays outlive its descriptor") &&
         b.is_valid() && c.is_valid();
}

template <class Real>
void multiply(const void* alpha, const cusparseSpMatDescr& a, const cusparseDnMatDescr& b,
              const void* beta, const cusparseDnMatDescr& c) {
  for (int64_t i = 0; i < c.rows; ++i) {
    for (int64_t j = 0; j < c.cols; ++j) {
      Real sum = 0;
      for (int64_t k = a.index(a.offsets, i); k < a.index(a.offsets, i + 1); ++k) {
        sum += static_cast<const Real*>(a.values)[k] *
               static_cast<const Real*>(b.values)[b.place(a.index(a.columns, k), j)];
      }
      // The old entry is multiplied by beta even if that is zero, so a NaN in the output survives.
      Real& entry = static_cast<Real*>(c.values)[c.place(i, j)];
      entry = *static_cast<const Real*>(alpha) * sum + *static_cast<const Real*>(beta) * entry;
    }
  }
}

template <class Real>
cublasStatus_t gemm(cublasHandle_t handle, cublasOperation_t on_a, cublasOperation_t on_b, int m,
                    int n, int k, const Real* alpha, const Real* a, int lda, const Real* b, int ldb,
                    const Real* beta, Real* c, int ldc) {
  // cuBLAS matrices are column-major, so a transposed operand is read as a row-major matrix.
  const auto operand = [](cublasOperation_t operation, int rows, int cols, const Real* x, int ld) {
    return cusparseDnMatDescr{rows,
                              cols,
                              ld,
                              const_cast<Real*>(x),
                              sizeof(Real) == 8 ? CUDA_R_64F : CUDA_R_32F,
                              operation == CUBLAS_OP_N ? CUSPARSE_ORDER_COL : CUSPARSE_ORDER_ROW};
  };
  const cusparseDnMatDescr left = operand(on_a, m, k, a, lda);
  const cusparseDnMatDescr right = operand(on_b, k, n, b, ldb);
  const cusparseDnMatDescr out = operand(CUBLAS_OP_N, m, n, c, ldc);
  if (gpu().fails("cublas<t>gemm") || !left.is_valid() || !right.is_valid() || !out.is_valid() ||
      !obeys(c != a && c != b, "C is neither operand")) {
    return CUBLAS_STATUS_INVALID_VALUE;
  }
  gpu().enqueue(handle->stream, "gemm", [&] {
    for (int j = 0; j < n; ++j) {
      for (int i = 0; i < m; ++i) {
        Real sum = 0;
        for (int l = 0; l < k; ++l) sum += a[left.place(i, l)] * b[right.place(l, j)];
        c[out.place(i, j)] = *alpha * sum + (*beta == 0 ? 0 : *beta * c[out.place(i, j)]);
      }
    }
  });
  return CUBLAS_STATUS_SUCCESS;
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the names are NVIDIA's
const char* cusparseGetErrorString(cusparseStatus_t /*status*/) { return "an emulated error"; }
const char* cublasGetStatusString(cublasStatus_t /*status*/) { return "an emulated error"; }

cusparseStatus_t cusparseCreate(cusparseHandle_t* handle) {
  *handle = new cusparseContext;
  return sparse_status("cusparseCreate");
}

cusparseStatus_t cusparseSetStream(cusparseHandle_t handle, cudaStream_t stream) {
  handle->stream = stream;
  return sparse_status("cusparseSetStream");
}

cublasStatus_t cublasCreate(cublasHandle_t* handle) {
  *handle = new cublasContext;
  return CUBLAS_STATUS_SUCCESS;
}

cublasStatus_t cublasSetStream(cublasHandle_t handle, cudaStream_t stream) {
  handle->stream = stream;
  return CUBLAS_STATUS_SUCCESS;
}

cusparseStatus_t cusparseCreateCsr(cusparseSpMatDescr_t* matrix, int64_t rows, int64_t cols,
                                   int64_t nonzeros, void* offsets, void* columns, void* values,
                                   cusparseIndexType_t offset_type, cusparseIndexType_t column_type,
                                   cusparseIndexBase_t base, cudaDataType type) {
  const cusparseStatus_t status = sparse_status(
      "cusparseCreateCsr", obeys(offset_type == column_type && base == CUSPARSE_INDEX_BASE_ZERO,
                                 "offsets and columns have one type, and count from zero"));
  if (status != CUSPARSE_STATUS_SUCCESS) return status;
  const std::size_t bytes = offset_type == CUSPARSE_INDEX_64I ? 8 : 4;
  gpu().index_bits = static_cast<int>(8 * bytes);
  *matrix = new cusparseSpMatDescr{rows, cols, nonzeros, offsets, columns, values, bytes, type};
  return status;
}

cusparseStatus_t cusparseCreateDnMat(cusparseDnMatDescr_t* matrix, int64_t rows, int64_t cols,
                                     int64_t leading, void* values, cudaDataType type,
                                     cusparseOrder_t order) {
  const cusparseDnMatDescr described{rows, cols, leading, values, type, order};
  const cusparseStatus_t status = sparse_status("cusparseCreateDnMat", described.is_valid());
  if (status == CUSPARSE_STATUS_SUCCESS) *matrix = new cusparseDnMatDescr(described);
  return status;
}

cusparseStatus_t cusparseDnMatSetValues(cusparseDnMatDescr_t matrix, void* values) {
  matrix->values = values;
  return sparse_status("cusparseDnMatSetValues");
}

#if CUSPARSE_VER_MAJOR < 12
using cusparseConstSpMatDescr_t = cusparseSpMatDescr_t;
using cusparseConstDnMatDescr_t = cusparseDnMatDescr_t;
#endif

cusparseStatus_t cusparseDestroySpMat(cusparseConstSpMatDescr_t matrix) {
  delete matrix;
  return CUSPARSE_STATUS_SUCCESS;
}

cusparseStatus_t cusparseDestroyDnMat(cusparseConstDnMatDescr_t matrix) {
  delete matrix;
  return CUSPARSE_STATUS_SUCCESS;
}

cusparseStatus_t cusparseSpMM_bufferSize(cusparseHandle_t /*handle*/, cusparseOperation_t on_a,
                                         cusparseOperation_t on_b, const void* /*alpha*/,
                                         cusparseConstSpMatDescr_t a, cusparseConstDnMatDescr_t b,
                                         const void* /*beta*/, cusparseDnMatDescr_t c,
                                         cudaDataType type, cusparseSpMMAlg_t algorithm,
                                         std::size_t* bytes) {
  *bytes = kBufferBytes;
  return sparse_status("cusparseSpMM_bufferSize",
                       is_valid_product(on_a, on_b, *a, *b, *c, type, algorithm));
}

cusparseStatus_t cusparseSpMM_preprocess(cusparseHandle_t handle, cusparseOperation_t on_a,
                                         cusparseOperation_t on_b, const void* /*alpha*/,
                                         cusparseConstSpMatDescr_t a, cusparseConstDnMatDescr_t b,
                                         const void* /*beta*/, cusparseDnMatDescr_t c,
                                         cudaDataType type, cusparseSpMMAlg_t algorithm,
                                         void* buffer) {
  a->active = {buffer, algorithm, c->cols};
  gpu().enqueue(handle->stream, "preprocess", {});
  return sparse_status("cusparseSpMM_preprocess",
                       obeys(gpu().holds(buffer, kBufferBytes), "the buffer is large enough") &&
                           is_valid_product(on_a, on_b, *a, *b, *c, type, algorithm));
}

cusparseStatus_t cusparseSpMM(cusparseHandle_t handle, cusparseOperation_t on_a,
                              cusparseOperation_t on_b, const void* alpha,
                              cusparseConstSpMatDescr_t a, cusparseConstDnMatDescr_t b,
                              const void* beta, cusparseDnMatDescr_t c, cudaDataType type,
                              cusparseSpMMAlg_t algorithm, void* buffer) {
  const bool valid = is_valid_product(on_a, on_b, *a, *b, *c, type, algorithm) &&
                     obeys(gpu().holds(buffer, kBufferBytes), "the buffer is live") &&
                     obeys(algorithm != CUSPARSE_SPMM_CSR_ALG1 ||
                               a->active == std::tuple(buffer, algorithm, c->cols),
                           "the arguments are those that were preprocessed");
  if (valid) {
    gpu().enqueue(handle->stream, "cusparseSpMM", [&] {
      (type == CUDA_R_64F ? multiply<double> : multiply<float>)(alpha, *a, *b, beta, *c);
    });
  }
  return sparse_status("cusparseSpMM", valid);
}

cublasStatus_t cublasSgemm(cublasHandle_t handle, cublasOperation_t on_a, cublasOperation_t on_b,
                           int m, int n, int k, const float* alpha, const float* a, int lda,
                           const float* b, int ldb, const float* beta, float* c, int ldc) {
  return gemm(handle, on_a, on_b, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc);
}

cublasStatus_t cublasDgemm(cublasHandle_t handle, cublasOperation_t on_a, cublasOperation_t on_b,
                           int m, int n, int k, const double* alpha, const double* a, int lda,
                           const double* b, int ldb, const double* beta, double* c, int ldc) {
  return gemm(handle, on_a, on_b, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
