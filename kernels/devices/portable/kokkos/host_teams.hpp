#pragma once

#include "kernels/data/dense_matrix.hpp"
#include "kernels/devices/portable/kokkos/packs.hpp"
#include "kernels/runtime/runtime.hpp"
#include "kernels/runtime/simd_target.hpp"

#if defined(__x86_64__) && !defined(KOKKOS_ENABLE_CUDA) && !defined(KOKKOS_ENABLE_HIP) && \
    !defined(KOKKOS_ENABLE_SYCL)
#define FASTALIGN_STREAMING_STORES
#include <emmintrin.h>
#endif

namespace fastalign::portable {

/// Stands in for a Kokkos team handle, for a team that the compiler knows to be one thread.
struct SoloTeam {
  KOKKOS_FORCEINLINE_FUNCTION int league_rank() const { return index; }
  KOKKOS_FORCEINLINE_FUNCTION static int team_rank() { return 0; }
  KOKKOS_FORCEINLINE_FUNCTION static int team_size() { return 1; }
  template <class Reducer>
  KOKKOS_FORCEINLINE_FUNCTION static void team_reduce(const Reducer& /*reducer*/) {}

  /// Acts as a compiler fence, which orders accesses to memory that is reused as another type.
  KOKKOS_FORCEINLINE_FUNCTION static void team_barrier() {
#ifdef FASTALIGN_HOST_CODE
    __atomic_signal_fence(__ATOMIC_SEQ_CST);
#endif
  }

  int index;
  void* scratch;
};

// This macro defines one function for each instruction set. The kernel is inlined whole into each,
// and so is compiled for that set. Under AddressSanitizer only one is built, to save compile time.
// NOLINTBEGIN(bugprone-macro-parentheses,performance-unnecessary-copy-initialization)
#define FASTALIGN_RUN_TEAMS(name, ...)                                                        \
  template <int ScratchBytes, class Body>                                                     \
  __attribute__((__VA_ARGS__)) void name(const Body& shared, Range teams) {                   \
    const Body body = shared; /* A local copy has no aliases, so stays in registers. */       \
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

/// Runs the GPU kernels on a CPU, where a team is one thread that works on whole SIMD vectors.
struct HostTeams {
  using Space = Kokkos::DefaultHostExecutionSpace;
  using Team = SoloTeam;

  static constexpr int kPack = kLanes;
  /// In one pass along a sparse row, a thread accumulates this many SIMD vectors of output.
  static constexpr int kWalk = 2;
  /// A thread loads at most this many non-zeros at a time. A CPU overlaps loads by itself.
  static constexpr int kMostLoads = 1;
  /// A team divides its non-zeros among at most this many groups of threads.
  static constexpr int kGroups = 1;
  /// A thread transposes this many columns of a tile at a time.
  static constexpr int kTurned = kPack;
  /// Each row of a tile in scratch memory is padded by this many entries.
  static constexpr int kTilePadding = 0;
  /// Each team's block of sparse rows begins at a multiple of this many rows.
  static constexpr int kRowGrain = 32;

  /// Whether the target has stream(), a non-temporal store that does not read the cache line first.
#ifdef FASTALIGN_STREAMING_STORES
  static constexpr bool kStreams = true;

  template <class Packed>
  KOKKOS_FORCEINLINE_FUNCTION static void stream(const Packed& from, Packed& to) {
    unrolled<sizeof(Packed) / sizeof(__m128i)>([&](int k) {
      _mm_stream_si128(reinterpret_cast<__m128i*>(&to) + k,
                       _mm_load_si128(reinterpret_cast<const __m128i*>(&from) + k));
    });
  }
#else
  static constexpr bool kStreams = false;
#endif

  template <int ScratchBytes = 0, class Body>
  static void launch(const std::string& label, Offset teams, const Body& body) {
    auto* run = run_teams_plainly<ScratchBytes, Body>;
#if defined(__x86_64__) && !defined(__SANITIZE_ADDRESS__)
    const std::string target = cpu::simd_target();
    if (target == "AVX2") run = run_teams_with_avx2<ScratchBytes, Body>;
    if (target == "AVX3") run = run_teams_with_avx512<ScratchBytes, Body>;
#endif
    on_each_worker("portable_" + label, [&](int worker) {
      run(body, share_of(static_cast<Index>(teams), worker));

#ifdef FASTALIGN_STREAMING_STORES
      _mm_sfence();
#endif
    });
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
