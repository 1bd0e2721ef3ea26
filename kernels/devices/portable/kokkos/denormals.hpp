#pragma once

#include "kernels/devices/portable/kokkos/packs.hpp"
#include "kernels/runtime/flush_denormals.hpp"

namespace fastalign::portable {

/// Calls body() without flushing denormal numbers to zero, which is already the case on a GPU.
template <class Body>
KOKKOS_FORCEINLINE_FUNCTION void keeping_denormals(const Body& body) {
#ifdef FASTALIGN_HOST_CODE
  const FlushDenormals keep(false);
#endif
  body();
}

}  // namespace fastalign::portable
