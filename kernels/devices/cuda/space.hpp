#pragma once

// Kokkos's side of Device::cuda.

#include "kernels/runtime/memory.hpp"

#include <cuda_runtime_api.h>

namespace fastalign::cuda {

/// The compute capability that the kernels were compiled for, such as 80.
int built_architecture();

/// Throws std::bad_alloc.
Block allocate_in_space(const std::string& label, std::size_t bytes);

/// For the kernels that will be launched on it.
void make_space_on(cudaStream_t stream);

}  // namespace fastalign::cuda
