#pragma once

// The shapes in which kernels are launched. In each, neighbouring threads touch neighbouring quads,
// so that a warp's accesses coalesce.

#include <fastalign/kernels/portable/kernels.hpp>
#include <fastalign/kernels/portable/kokkos/views.hpp>
#include <fastalign/kernels/runtime/flush_denormals.hpp>

#include <string>

namespace fastalign::portable {

inline constexpr int kBlockThreads = 256;
inline constexpr int kWarp = 32;

template <class Space>
using Team = typename Kokkos::TeamPolicy<Space>::member_type;

#ifdef KOKKOS_ENABLE_CUDA
using GpuSpace = Kokkos::Cuda;
#else
using GpuSpace = Kokkos::DefaultHostExecutionSpace;  // for the emulated GPU of the tests
#endif

/// On the stream that work is now given to. Only a Kokkos with a GPU calls it.
GpuSpace gpu_space();

template <class Space>
Space current_space() {
  if constexpr (std::is_same<Space, Kokkos::DefaultHostExecutionSpace>::value) {
    return Space();
  } else {
    return gpu_space();
  }
}

/// A team is a block of kBlockThreads on a GPU, in threads of that many vector lanes.
template <class Space, class Body>
void launch(const std::string& label, Offset teams, int lanes, int scratch_bytes,
            const Body& body) {
  if (teams == 0) return;
  const auto run = [&](int threads) {
    Kokkos::TeamPolicy<Space> policy(current_space<Space>(), static_cast<int>(teams), threads,
                                     lanes);
    policy.set_scratch_size(0, Kokkos::PerTeam(scratch_bytes));
    // Without the hint, a large body goes through constant memory, which all streams share.
    Kokkos::parallel_for("portable_" + label,
                         Kokkos::Experimental::require(
                             policy, Kokkos::Experimental::WorkItemProperty::HintLightWeight),
                         body);
  };
  if (std::is_same<Space, Kokkos::DefaultHostExecutionSpace>::value) {
    const FlushDenormalsOnWorkers flush;
    run(host_team_size());
  } else {
    run(kBlockThreads / lanes);
  }
}

/// body(team, i), with a team for each row.
template <class Space, class Body>
void for_each_team_row(const char* label, Index rows, const Body& body) {
  launch<Space>(
      label, rows, 1, 0,
      KOKKOS_LAMBDA(const Team<Space>& team) { body(team, team.league_rank()); });
}

/// body(team, k) for each k in [0, count), on a thread of that many lanes.
template <class Space, class Body>
void for_each_entry(const char* label, Offset count, int lanes, const Body& body) {
  const Offset in_team = kBlockThreads / lanes;
  launch<Space>(
      label, (count + in_team - 1) / in_team, lanes, 0, KOKKOS_LAMBDA(const Team<Space>& team) {
        const Offset first = team.league_rank() * in_team;
        const auto own = static_cast<int>(smaller(count - first, in_team));
        Kokkos::parallel_for(Kokkos::TeamThreadRange(team, own),
                             [&](int k) { body(team, first + k); });
      });
}

/// Stores body(i, quad) throughout `out`.
template <class Real, class Space, class Body>
void map_quads(const char* label, const DenseMatrix& out, const Body& body) {
  const MatrixView<Real, Space> target(out);
  const Index quads = quads_in(out.cols());
  launch<Space>(
      label, out.rows(), 1, 0, KOKKOS_LAMBDA(const Team<Space>& team) {
        const Index i = team.league_rank();
        Kokkos::parallel_for(Kokkos::TeamThreadRange(team, quads),
                             [&](Index quad) { target.store(i, quad, body(i, quad)); });
      });
}

/// The sum of a quad's entries, less those beyond the first `count` columns.
template <class Real>
KOKKOS_FORCEINLINE_FUNCTION Real sum_within(Index count, Index quad, const Quad<Real>& values) {
  Real sum = values[0];
  for (int q = 1; q < kQuad; ++q) sum += quad * kQuad + q < count ? values[q] : 0;
  return sum;
}

/// Over the first `count` entries of the quads body(quad). Every thread of the team gets it. In
/// f32, a long sum would lose the many small terms that follow a large one.
template <class Member, class Body>
KOKKOS_FORCEINLINE_FUNCTION double row_sum(const Member& team, Index count, const Body& body) {
  double sum = 0;
  Kokkos::parallel_reduce(
      Kokkos::TeamThreadRange(team, quads_in(count)),
      [&](Index quad, double& part) { part += sum_within(count, quad, body(quad)); }, sum);
  return sum;
}

template <class Real, class Member, class Body>
KOKKOS_FORCEINLINE_FUNCTION Real row_maximum(const Member& team, Index count, const Body& body) {
  Real largest = 0;
  Kokkos::parallel_reduce(
      Kokkos::TeamThreadRange(team, quads_in(count)),
      [&](Index quad, Real& part) {
        const Quad<Real> values = body(quad);
        for (int q = 0; q < kQuad; ++q) {
          if (quad * kQuad + q < count) part = larger(values[q], part);
        }
      },
      Kokkos::Max<Real>(largest));
  return largest;
}

}  // namespace fastalign::portable
