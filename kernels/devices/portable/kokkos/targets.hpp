#pragma once

// This file defines where a kernel runs and how it accesses a matrix. The tests in
// tests/gpu_threads, which simulate a GPU's threads on the host, substitute their own version of
// it.

#include "kernels/devices/portable/default_space.hpp"
#include "kernels/devices/portable/kokkos/gpu_shape.hpp"
#include "kernels/devices/portable/kokkos/host_teams.hpp"
#include "kernels/runtime/flush_denormals.hpp"

#include <algorithm>
#include <type_traits>

namespace fastalign::portable {

#ifdef KOKKOS_ENABLE_CUDA
/// Returns the execution space instance of the stream on which work is currently launched.
Kokkos::Cuda gpu_space();
#else
inline Kokkos::DefaultExecutionSpace gpu_space() { return {}; }
#endif

/// Launches kernels with the GPU's team size and blocking constants, in Kokkos's default execution
/// space. If that is a host space, only the tests use it.
struct GpuTeams : GpuShape {
  using Space = Kokkos::DefaultExecutionSpace;
  using Policy = Kokkos::TeamPolicy<Space>;
  using Team = Policy::member_type;

  static constexpr bool kOnHost = std::is_same<Space, HostTeams::Space>::value;
  /// On the host, teams use Kokkos's scratch memory level 1, because Kokkos 5 limits level 0 there
  /// to less than any GPU's shared memory.
  static constexpr int kScratchLevel = kOnHost ? 1 : 0;

  static bool serve(Device device) {
    return backend_of(device).has_own_memory() || (kOnHost && host_team_size() > 1);
  }

  template <int ScratchBytes = 0, class Body>
  static void launch(const std::string& label, Offset teams, const Body& body) {
    if (teams == 0) return;
    const auto policy = [&](int threads) {
      return Policy(gpu_space(), static_cast<int>(teams), threads)
          .set_scratch_size(kScratchLevel, Kokkos::PerTeam(ScratchBytes));
    };
    const auto run = [&](int threads) {
      // Without HintLightWeight, Kokkos passes a large functor through constant memory, which all
      // streams share.
      Kokkos::parallel_for(
          "portable_" + label,
          Kokkos::Experimental::require(policy(threads),
                                        Kokkos::Experimental::WorkItemProperty::HintLightWeight),
          body);
    };
    if (kOnHost) {
      const FlushDenormalsOnWorkers flush;
      return run(host_team_size());
    }
    static const int most = policy(1).team_size_max(body, Kokkos::ParallelForTag());
    run(std::min(most, int{kThreads}));
  }

  KOKKOS_FORCEINLINE_FUNCTION static void* scratch(const Team& team, int bytes) {
    return team.team_scratch(int{kScratchLevel}).get_shmem(bytes);
  }
};

/// Accesses a row-major matrix through a Kokkos view, so that offsets have 64 bits and a debug
/// build can check bounds.
template <class T, class Target>
class StoredRows {
 public:
  StoredRows(void* data, Offset rows, Offset stride) : view_(static_cast<T*>(data), rows, stride) {}

  KOKKOS_FORCEINLINE_FUNCTION const T& read(Offset i, Index p) const { return view_(i, p); }
  KOKKOS_FORCEINLINE_FUNCTION T& write(Offset i, Index p) const { return view_(i, p); }

  KOKKOS_FORCEINLINE_FUNCTION void prefetch(Offset i, Index p) const {
    const auto* bytes = reinterpret_cast<const char*>(&view_(i, p));
    for (std::size_t at = 0; at < sizeof(T); at += kCacheLine) Target::prefetch(bytes + at);
  }

 private:
  View<T**, typename Target::Space> view_;
};

}  // namespace fastalign::portable
