#pragma once

#include "kernels/devices/cuda/space.hpp"
#include "kernels/devices/cuda/status.hpp"
#include "kernels/operations/products.hpp"
#include "kernels/runtime/tool_events.hpp"

namespace fastalign::cuda {

/// A non-blocking stream and the library handles that launch work on it. The libraries keep work
/// memory in a handle, so each stream has handles of its own. A queue lives as long as the process.
struct Queue {
  Queue() {
    check("cudaStreamCreateWithFlags", cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking));
    check("cusparseCreate", cusparseCreate(&sparse));
    check("cusparseSetStream", cusparseSetStream(sparse, stream));
    check("cublasCreate", cublasCreate(&blas));
    check("cublasSetStream", cublasSetStream(blas, stream));
    make_space_on(stream);
  }

  /// Waits for the stream and throws on an error. It checks both cudaGetLastError(), which reports
  /// a failed launch, and the stream's status, which reports a kernel that failed while running.
  void fence() const {
    const ReportedWait wait;
    check("a kernel launch", cudaGetLastError());
    check("cudaStreamSynchronize", cudaStreamSynchronize(stream));
  }

  cudaStream_t stream = nullptr;
  cusparseHandle_t sparse = nullptr;
  cublasHandle_t blas = nullptr;
};

/// Returns the queue on which work is currently launched.
const Queue& current_queue();

std::unique_ptr<SparseProduct> make_cusparse_product(const SparseMatrix& a);
std::unique_ptr<TwoSidedProduct> make_cusparse_two_sided_product(const SparseMatrix& a,
                                                                 const SparseMatrix& b,
                                                                 Workspace& workspace);

}  // namespace fastalign::cuda
