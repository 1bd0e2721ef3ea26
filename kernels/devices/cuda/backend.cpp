#include "kernels/devices/cuda/backend.hpp"

#include "kernels/devices/cuda/queue.hpp"
#include "kernels/runtime/runtime.hpp"
#include "support/errors.hpp"

#include <algorithm>
#include <array>

namespace fastalign::cuda {
namespace {

/// Times intervals of GPU work with CUDA events, which cost the stream almost nothing. A host
/// callback would stall the stream.
class EventStopwatch final : public Stopwatch {
 public:
  EventStopwatch() { lap(); }

  void lap() override {
    cudaEvent_t event = nullptr;
    check("cudaEventCreate", cudaEventCreate(&event));
    events_.emplace_back(event, cudaEventDestroy);
    check("cudaEventRecord", cudaEventRecord(event, current_queue().stream));
  }

  std::vector<double> laps() override {
    current_queue().fence();
    std::vector<double> seconds;
    for (std::size_t k = 1; k < events_.size(); ++k) {
      float milliseconds = 0;
      check("cudaEventElapsedTime",
            cudaEventElapsedTime(&milliseconds, events_[k - 1].get(), events_[k].get()));
      seconds.push_back(1e-3 * milliseconds);
    }
    return seconds;
  }

 private:
  std::vector<std::shared_ptr<CUevent_st>> events_;
};

class GpuBackend final : public Backend {
 public:
  const Queue& queue() const { return queues().at(current_); }

  Block allocate(const std::string& label, std::size_t bytes) override {
    start();
    Block block = allocate_in_space(label, std::max<std::size_t>(bytes, 1));
    std::byte* const address = block.get();
    // The deleter waits for the GPU, since kernels may still be using the memory. It can ignore the
    // status, because such CUDA errors are sticky and the next fence reports them.
    return {address, [block](std::byte*) { cudaDeviceSynchronize(); }};
  }

  void upload(void* to, const void* from, std::size_t bytes) override {
    const ReportedCopy reported(ReportedCopy::To::device, to, from, bytes);
    copy(to, from, bytes, cudaMemcpyHostToDevice);
  }

  void download(void* to, const void* from, std::size_t bytes) override {
    const ReportedCopy reported(ReportedCopy::To::host, to, from, bytes);
    copy(to, from, bytes, cudaMemcpyDeviceToHost);
  }

  void start() override { queues(); }

  double free_bytes() override {
    start();
    std::size_t free = 0;
    std::size_t total = 0;
    check("cudaMemGetInfo", cudaMemGetInfo(&free, &total));
    return static_cast<double>(free);
  }

  void fence() override {
    for (const Queue& each : queues()) each.fence();
  }

  std::unique_ptr<Stopwatch> stopwatch() override { return std::make_unique<EventStopwatch>(); }

  void overlap(const std::function<void()>& first, const std::function<void()>& second) override {
    fence();
    first();
    current_ = 1;
    try {
      second();
    } catch (...) {
      current_ = 0;
      throw;
    }
    current_ = 0;
    fence();
  }

  /// cuBLAS is column-major, and sees a row-major matrix as its transpose: outᵀ = bᵀ aᵀ.
  void gemm(const DenseMatrix& a, const DenseMatrix& b, library::Second second,
            const DenseMatrix& out) override {
    const auto call = [&](auto routine, auto one) {
      using Real = decltype(one);
      const Real zero = 0;
      check("cublas<t>gemm",
            routine(queue().blas, second == library::Second::transposed ? CUBLAS_OP_T : CUBLAS_OP_N,
                    CUBLAS_OP_N, out.cols(), out.rows(), a.cols(), &one, b.row<Real>(0),
                    static_cast<int>(b.stride()), a.row<Real>(0), static_cast<int>(a.stride()),
                    &zero, out.row<Real>(0), static_cast<int>(out.stride())));
    };
    if (out.element() == Element::f64) return call(cublasDgemm, 1.0);
    call(cublasSgemm, 1.0F);
  }

  std::unique_ptr<SparseProduct> library_product(const SparseMatrix& a, Element /*real*/) override {
    return make_cusparse_product(a);
  }

  std::unique_ptr<TwoSidedProduct> library_two_sided(const SparseMatrix& a, const SparseMatrix& b,
                                                     Element /*real*/,
                                                     Workspace& workspace) override {
    return make_cusparse_two_sided_product(a, b, workspace);
  }

 private:
  void copy(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind) const {
    if (bytes == 0) return;
    check("cudaMemcpyAsync", cudaMemcpyAsync(to, from, bytes, kind, queue().stream));
    queue().fence();
  }

  static const std::array<Queue, 2>& queues() {
    // The CUDA streams and library handles are never destroyed, since Kokkos or the CUDA runtime
    // may shut down first.
    static const auto* const both = [] {
      if (!probe().gpu) throw InputError(probe().why_absent);
      start_runtime();
      return new std::array<Queue, 2>;
    }();
    return *both;
  }

  std::size_t current_ = 0;
};

GpuBackend& gpu_backend() {
  static auto* const instance = new GpuBackend;
  return *instance;
}

}  // namespace

Backend& backend() { return gpu_backend(); }

const Queue& current_queue() { return gpu_backend().queue(); }

}  // namespace fastalign::cuda
