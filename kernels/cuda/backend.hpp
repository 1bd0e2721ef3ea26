#pragma once

// Device::cuda, without a CUDA header. A build without CUDA has absent.cpp in place of the folder.

#include <fastalign/kernels/library/blas.hpp>
#include <fastalign/kernels/operators/products.hpp>
#include <fastalign/kernels/portable/backend.hpp>
#include <fastalign/kernels/runtime/device.hpp>

namespace fastalign::cuda {

/// Either a GPU that this build can use, or why there is none.
struct Probe {
  std::optional<Gpu> gpu;
  std::string why_absent;
};

/// Makes no context, so it takes none of the GPU's memory from the processes that run benchmarks.
const Probe& probe();

class Backend : public portable::Backend {
 public:
  virtual double free_bytes() = 0;
  virtual void fence() = 0;
  virtual void overlap(const std::function<void()>& first, const std::function<void()>& second) = 0;

  /// By cuBLAS.
  virtual void gemm(const DenseMatrix& a, const DenseMatrix& b, library::Second second,
                    const DenseMatrix& out) = 0;

  // By cuSPARSE.
  virtual std::unique_ptr<SparseProduct> make_product(const SparseMatrix& a) = 0;
  virtual std::unique_ptr<TwoSidedProduct> make_two_sided_product(const SparseMatrix& a,
                                                                  const SparseMatrix& b,
                                                                  Workspace& workspace) = 0;
};

/// Throws an InputError that says why, where there is no GPU.
Backend& backend();

}  // namespace fastalign::cuda
