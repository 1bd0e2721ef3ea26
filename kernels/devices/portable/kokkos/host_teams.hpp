#pragma once

#include "kernels/data/dense_matrix.hpp"
#include "kernels/devices/portable/kokkos/packs.hpp"
#include "kernels/runtime/runtime.hpp"
#include "kernels/runtime/simd_target.hpp"

namespace fastalign::portable {

/// What a kernel uses of a Kokkos team, for a team that the compiler knows to be one thread.
struct SoloTeam {
  KOKKOS_FORCEINLINE_FUNCTION int league_rank() const { return index; }
  KOKKOS_FORCEINLINE_FUNCTION static int team_rank() { return 0; }
  KOKKOS_FORCEINLINE_FUNCTION static int team_size() { return 1; }
  template <class Reducer>
  KOKKOS_FORCEINLINE_FUNCTION static void team_reduce(const Reducer& /*reducer*/) {}

  /// It still orders the accesses to memory that changes its element.
  KOKKOS_FORCEINLINE_FUNCTION static void team_barrier() {
#ifdef FASTALIGN_HOST_CODE
    __atomic_signal_fence(__ATOMIC_SEQ_CST);
#endif
  }

  int index;
  void* scratch;
};

// A kernel is inlined whole into each of these, and so compiled for that instruction set. Under
// AddressSanitizer, one copy takes long enough to compile.
// NOLINTBEGIN(bugprone-macro-parentheses,performance-unnecessary-copy-initialization)
#define FASTALIGN_RUN_TEAMS(name, ...)                                                        \
  template <int ScratchBytes, class Body>                                                     \
  __attribute__((__VA_ARGS__)) void name(const Body& shared, Range teams) {                   \
    const Body body = shared; /* which no store can reach, so it stays in registers */        \
    alignas(kCacheLine) std::byte scratch[ScratchBytes + 1];                                  \
    for (int index = teams.begin; index < teams.end; ++index) body(SoloTeam{index, scratch}); \
  }

FASTALIGN_RUN_TEAMS(run_teams_plainly, flatten)
#if defined(__x86_64__) && !defined(__SANITIZE_ADDRESS__)
FASTALIGN_RUN_TEAMS(run_teams_with_avx2, flatten, target("avx2,fma"))
FASTALIGN_RUN_TEAMS(run_teams_with_avx512, flatten,
                    target("avx512f,avx512vl,avx512dq,avx512bw,fma"))
#endif
// NOLINTEND(bugprone-macro-parentheses,performance-unnecessary-copy-initialization)
#undef FASTALIGN_RUN_TEAMS

/// The shape that suits a CPU: a team is one thread, which works on whole vectors.
struct HostTeams {
  using Space = Kokkos::DefaultHostExecutionSpace;
  using Team = SoloTeam;

  static constexpr int kPack = kLanes;
  /// The packs that a thread sums in one walk along a sparse row.
  static constexpr int kWalk = 2;
  /// The most non-zeros that a thread loads at a time. A CPU runs ahead by itself.
  static constexpr int kMostLoads = 1;
  /// The most groups of threads among which a team shares non-zeros.
  static constexpr int kGroups = 1;
  /// The columns of a tile that a thread transposes at a time.
  static constexpr int kTurned = kPack;
  /// Added to the rows of a tile in scratch.
  static constexpr int kTilePadding = 0;
  /// A team's sparse rows begin at a multiple of this.
  static constexpr int kRowGrain = 32;

  template <int ScratchBytes = 0, class Body>
  static void launch(const std::string& label, Offset teams, const Body& body) {
    auto* run = run_teams_plainly<ScratchBytes, Body>;
#if defined(__x86_64__) && !defined(__SANITIZE_ADDRESS__)
    const std::string target = cpu::simd_target();
    if (target == "AVX2") run = run_teams_with_avx2<ScratchBytes, Body>;
    if (target == "AVX3") run = run_teams_with_avx512<ScratchBytes, Body>;
#endif
    on_each_worker("portable_" + label,
                   [&](int worker) { run(body, share_of(static_cast<Index>(teams), worker)); });
  }

  KOKKOS_FORCEINLINE_FUNCTION static void* scratch(const Team& team, int /*bytes*/) {
    return team.scratch;
  }

  KOKKOS_FORCEINLINE_FUNCTION static void prefetch([[maybe_unused]] const void* address) {
#ifdef FASTALIGN_HOST_CODE
    __builtin_prefetch(address);
#endif
  }
};

}  // namespace fastalign::portable
