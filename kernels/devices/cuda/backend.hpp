#pragma once

// This declares the back end of Device::cuda without including a CUDA header. A build without CUDA
// compiles absent.cpp in place of the rest of this folder.

#include "kernels/devices/portable/backend.hpp"

namespace fastalign::cuda {

/// Either a GPU that this build can use, or why there is none.
struct Probe {
  std::optional<Gpu> gpu;
  std::string why_absent;
};

/// Looks for a GPU without creating a CUDA context, so that it takes no GPU memory from the
/// processes that run benchmarks.
const Probe& probe();

/// The part of the CUDA back end that works even when there is no GPU.
class Backend : public portable::Backend {
 public:
  std::string why_absent() const override { return probe().why_absent; }
  std::optional<Gpu> gpu() const override { return probe().gpu; }
  std::string hardware() const override { return gpu().value().name; }
  bool has_own_memory() const override { return true; }
  double nominal_cores(int /*threads*/) const override { return 100; }
  int multiprocessors(int /*threads*/) const override { return gpu() ? gpu()->multiprocessors : 1; }
  std::string why_no_library() const override { return {}; }
  /// cuSPARSE needs no explicit transposes for A X Bᵀ, so the only overhead is the memory for A X.
  Work library_overhead(const Shape& shape, Element real) const override {
    return {0, 0,
            static_cast<double>(DenseMatrix::footprint_either_way(shape.rows, shape.cols, real))};
  }
};

Backend& backend();

}  // namespace fastalign::cuda
