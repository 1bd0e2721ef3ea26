#pragma once

#include <fastalign/kernels/portable/kokkos/gathers.hpp>
#include <fastalign/kernels/portable/kokkos/scalings.hpp>

namespace fastalign::portable {

template <class Real, class Space>
Kernels make_kernels(const Space& space) {
  return {std::make_unique<KokkosGathers<Real, Space>>(space),
          std::make_unique<KokkosScalings<Real, Space>>(space)};
}

/// Every kernel, to be launched on that instance of an execution space.
template <class Space>
KernelSets make_kernel_sets(const Space& space) {
  return {make_kernels<float>(space), make_kernels<double>(space)};
}

}  // namespace fastalign::portable
