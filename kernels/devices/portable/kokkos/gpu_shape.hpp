#pragma once

#include "kernels/devices/portable/bands.hpp"
#include "kernels/devices/portable/kokkos/packs.hpp"

namespace fastalign::portable {

/// The team size and blocking constants that suit a GPU; HostTeams explains each constant.
/// Neighbouring threads access neighbouring groups of kPack entries, so that accesses coalesce.
/// Threads communicate only through scratch memory, barriers and Kokkos's reductions, so nothing
/// depends on the warp size.
struct GpuShape {
  static constexpr int kThreads = 256;
  static constexpr int kPack = 4;
  static constexpr int kWalk = 1;
  static constexpr int kMostLoads = 4;
  static constexpr int kGroups = 32;
  static constexpr int kTurned = 1;
  static constexpr int kTilePadding = 1;  // avoids shared-memory bank conflicts down a column
  static constexpr int kRowGrain = kGpuRowGrain;
  static constexpr bool kStreams = false;

  KOKKOS_FORCEINLINE_FUNCTION static void prefetch(const void* /*address*/) {}
};

}  // namespace fastalign::portable
