#pragma once

// A pass is a struct with the same operation twice, in one file:
//   template <class Real> static R on_cpu(ARGUMENTS);
//   template <class Real, class Space> static R on_device(ARGUMENTS);

#include <fastalign/kernels/portable/kokkos/teams.hpp>
#include <fastalign/kernels/runtime/backend.hpp>
#include <fastalign/kernels/runtime/runtime.hpp>

namespace fastalign::portable {

/// For a pass that the cpu device does not have.
template <class Pass, class... Arguments>
auto run_on_device(const DenseMatrix& like, const Arguments&... arguments) {
  return with_real(like.element(), [&](auto real) {
    using Real = decltype(real);
    return backend_of(like.device()).has_own_memory()
               ? Pass::template on_device<Real, GpuSpace>(arguments...)
               : Pass::template on_device<Real, Kokkos::DefaultHostExecutionSpace>(arguments...);
  });
}

/// On the device of `like`, and in the type that it is computed in.
template <class Pass, class... Arguments>
auto run_pass(const DenseMatrix& like, const Arguments&... arguments) {
  if (!backend_of(like.device()).has_host_loops()) return run_on_device<Pass>(like, arguments...);
  return with_real(like.element(),
                   [&](auto real) { return Pass::template on_cpu<decltype(real)>(arguments...); });
}

}  // namespace fastalign::portable
