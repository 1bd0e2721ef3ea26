#pragma once

// These helpers divide work among a team's threads. Kernels take a Target, HostTeams or GpuTeams,
// and are correct for a team of any size.

#include "kernels/devices/portable/kokkos/math.hpp"
#include "kernels/devices/portable/kokkos/views.hpp"

namespace fastalign::portable {

template <class Target>
using Team = typename Target::Team;

/// Calls body(k) for each k in [0, count) across the team. A given k always goes to the same
/// thread.
template <class Member, class Body>
KOKKOS_FORCEINLINE_FUNCTION void share(const Member& team, Index count, const Body& body) {
  for (Index k = team.team_rank(); k < count; k += team.team_size()) body(k);
}

/// Reduces one value from each thread, and returns the result to all of them.
template <class Reducer, class Member>
KOKKOS_FORCEINLINE_FUNCTION auto team_join(const Member& team, typename Reducer::value_type value) {
  team.team_reduce(Reducer(value));
  // This barrier is needed because Kokkos 3.4 lets a thread start the next reduction, and overwrite
  // the shared buffer, while another thread is still reading this result.
  team.team_barrier();
  return value;
}

template <class Member>
KOKKOS_FORCEINLINE_FUNCTION double team_sum(const Member& team, double value) {
  return team_join<Kokkos::Sum<double>>(team, value);
}

/// Sums the first `cols` entries of a row across the team. body(p) must return the row's p-th pack
/// of adjacent entries.
template <class Reals, class Member, class Body>
KOKKOS_FORCEINLINE_FUNCTION double row_sum(const Member& team, Index cols, const Body& body) {
  Reals sums = Reals::all(0);
  share(team, Reals::covering(cols), [&](Index p) {
    const Reals values = body(p).within(cols, p);
    Reals::each([&](int q) { sums[q] += values[q]; });
  });
  return team_sum(team, sums.sum());
}

template <class Reals, class Member, class Body>
KOKKOS_FORCEINLINE_FUNCTION auto row_maximum(const Member& team, Index cols, const Body& body) {
  using Real = std::remove_extent_t<decltype(Reals::entries)>;
  const Real lowest = Kokkos::reduction_identity<Real>::max();
  Reals maxima = Reals::all(lowest);
  share(team, Reals::covering(cols), [&](Index p) {
    const Reals values = body(p).within(cols, p, lowest);
    Reals::each([&](int q) { maxima[q] = larger(values[q], maxima[q]); });
  });
  Real largest = lowest;
  for (const Real entry : maxima.entries) largest = larger(entry, largest);
  return team_join<Kokkos::Max<Real>>(team, largest);
}

/// Divides a team into up to `most` groups of up to `width` neighbouring threads. Any remaining
/// threads belong to no group.
struct Groups {
  template <class Member>
  KOKKOS_FORCEINLINE_FUNCTION Groups(const Member& team, int width, int most)
      : lanes(smaller<int>(width, team.team_size())),
        count(smaller<int>(most, team.team_size() / lanes)),
        lane(team.team_rank() % lanes),
        own(team.team_rank() / lanes) {}

  int lanes;
  int count;
  int lane;
  int own;
};

/// Launches a kernel that calls body(k) for each k in [0, count), with one thread for each k.
template <class Target, class Body>
void for_each_entry(const char* label, Offset count, const Body& body) {
  constexpr Offset kInTeam = GpuShape::kThreads;
  Target::launch(
      label, (count + kInTeam - 1) / kInTeam, KOKKOS_LAMBDA(const Team<Target>& team) {
        const Offset first = team.league_rank() * kInTeam;
        share(team, static_cast<Index>(smaller(count - first, Offset{kInTeam})),
              [&](Index k) { body(first + k); });
      });
}

/// Fills `out` with one team for each row. body(i, p) must return the p-th pack of adjacent entries
/// of row i.
template <class Stored, class Target, class Body>
void map_packs(const char* label, const DenseMatrix& out, const Body& body) {
  const MatrixView<Stored, Target> target(out);
  const Index packs = PackOf<Stored, Target>::covering(out.cols());
  Target::launch(
      label, out.rows(), KOKKOS_LAMBDA(const Team<Target>& team) {
        const Index i = team.league_rank();
        share(team, packs, [&](Index p) { target.store(i, p, body(i, p)); });
      });
}

}  // namespace fastalign::portable
