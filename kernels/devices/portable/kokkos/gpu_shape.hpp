#pragma once

#include "kernels/devices/portable/bands.hpp"
#include "kernels/devices/portable/kokkos/packs.hpp"

namespace fastalign::portable {

/// The shape that suits a GPU. HostTeams explains the constants. Neighbouring threads touch
/// neighbouring packs, so that accesses coalesce. They meet only in scratch, at barriers and in
/// Kokkos's reductions, so nothing depends on the size of a warp.
struct GpuShape {
  static constexpr int kThreads = 256;
  static constexpr int kPack = 4;
  static constexpr int kWalk = 1;
  static constexpr int kMostLoads = 4;
  static constexpr int kGroups = 32;
  static constexpr int kTurned = 1;
  static constexpr int kTilePadding = 1;  // puts the entries of a column in different banks
  static constexpr int kRowGrain = kGpuRowGrain;

  KOKKOS_FORCEINLINE_FUNCTION static void prefetch(const void* /*address*/) {}
};

}  // namespace fastalign::portable
