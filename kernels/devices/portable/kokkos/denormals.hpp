#pragma once

#include "kernels/devices/portable/kokkos/packs.hpp"
#include "kernels/runtime/flush_denormals.hpp"

namespace fastalign::portable {

/// Calls body() with denormal numbers kept, as a GPU keeps them anyway.
template <class Body>
KOKKOS_FORCEINLINE_FUNCTION void keeping_denormals(const Body& body) {
#ifdef FASTALIGN_HOST_CODE
  const FlushDenormals keep(false);
#endif
  body();
}

}  // namespace fastalign::portable
