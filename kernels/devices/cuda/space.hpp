#pragma once

// These are the parts of the CUDA back end that use Kokkos.

#include "kernels/runtime/memory.hpp"

#include <cuda_runtime_api.h>

namespace fastalign::cuda {

/// Returns the compute capability that the kernels were compiled for, such as 80.
int built_architecture();

/// Allocates GPU memory through Kokkos, or throws std::bad_alloc.
Block allocate_in_space(const std::string& label, std::size_t bytes);

/// Creates the Kokkos execution space instance that launches kernels on `stream`.
void make_space_on(cudaStream_t stream);

}  // namespace fastalign::cuda
