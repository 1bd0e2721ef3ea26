#pragma once

// These functions dispatch from a matrix's element type and device to a kernel's template
// arguments.
//
// A pass is a struct that implements one operation twice, as SIMD loops and as a GPU kernel:
//   template <class Real> static R on_cpu(ARGUMENTS);
//   template <class Stored, class Target> static R on_device(ARGUMENTS);

#include "kernels/devices/portable/kokkos/teams.hpp"
#include "kernels/operations/backend.hpp"
#include "kernels/runtime/runtime.hpp"

namespace fastalign::portable {

/// Selects the element types for which a kernel is compiled. `reals` is f32 and f64, `plans` adds
/// bf16, in which a transport plan may be stored, and `any` also adds 16-bit fixed point.
enum class Stores { reals, plans, any };

/// Calls body(T{}), where T is the C++ type that stores `element`, and Real is the type used for
/// arithmetic on it.
template <class Real, Stores Kind = Stores::any, class Body>
auto with_stored(Element element, const Body& body) {
  if constexpr (std::is_same<Real, float>::value && Kind != Stores::reals) {
    if (element == Element::bf16) return body(Bf16{});
    if constexpr (Kind == Stores::any) {
      if (element == Element::fixed16) return body(Fixed16{});
    }
  }
  return body(Real{});
}

/// Runs the GPU form of an operation, Pass::on_device(), for the element type and device of the
/// matrix `like`. It works on the cpu device too.
template <class Pass, Stores Kind = Stores::any, class... Arguments>
auto run_on_device(const DenseMatrix& like, const Arguments&... arguments) {
  return with_real(like.element(), [&](auto real) {
    return with_stored<decltype(real), Kind>(like.element(), [&](auto stored) {
      using Stored = decltype(stored);
      return GpuTeams::serve(like.device())
                 ? Pass::template on_device<Stored, GpuTeams>(arguments...)
                 : Pass::template on_device<Stored, HostTeams>(arguments...);
    });
  });
}

/// Runs Pass::on_cpu() or Pass::on_device(), whichever suits the device of `like`.
template <class Pass, Stores Kind = Stores::any, class... Arguments>
auto run_pass(const DenseMatrix& like, const Arguments&... arguments) {
  if (capabilities_of(like.device()).team_kernels) {
    return run_on_device<Pass, Kind>(like, arguments...);
  }
  return with_real(like.element(),
                   [&](auto real) { return Pass::template on_cpu<decltype(real)>(arguments...); });
}

}  // namespace fastalign::portable
