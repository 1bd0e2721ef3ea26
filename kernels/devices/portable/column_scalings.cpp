// These kernels compute Sinkhorn's column sums and maxima. They reduce over the rows in a fixed
// order, so a run repeats bit for bit.

#include "kernels/devices/portable/kokkos/run_pass.hpp"
#include "kernels/devices/portable/kokkos/tiles.hpp"
#include "kernels/devices/portable/scalings.hpp"
#include "kernels/operations/scaled_transport.hpp"

#include <cmath>

namespace fastalign::portable {
namespace {

struct CentreShifts {
  template <class Real, class Target>
  static void on_device(const Scalings& s) {
    const auto potential = view_of<const double, Target>(s.potential);
    const VectorView<Real, Target> shifts(s.shifts);
    const auto progress = view_of<int, Target>(s.progress);
    const Index rows = s.gains.rows();
    Target::launch(
        "centre_shifts", 1, KOKKOS_LAMBDA(const Team<Target>& team) {
          share(team, 2, [&](Index k) { progress(k) = 0; });
          double sum = 0;
          share(team, rows, [&](Index i) { sum += potential(i); });
          const double mean = team_sum(team, sum) / rows;
          share(team, rows, [&](Index i) { shifts(i) = static_cast<Real>(potential(i) - mean); });
        });
  }
};

/// Reduces each column of `parts`, which has one row of partial results for each team, to its
/// maximum or sum. It calls sink(p, pack) for the p-th pack of adjacent columns. A team takes kTile
/// columns and divides the rows among its threads, so that the launch fills the device.
template <class Real, class Target, bool Maxima, class Sink>
void join_parts(const char* label, const DenseMatrix& parts, const Sink& sink) {
  using Scratch = Tiles<double, Target>;
  using Joined = typename Scratch::Reals;
  const MatrixView<Real, Target> source(parts);
  const Index rows = parts.rows();
  const Index packs = Joined::covering(parts.cols());
  const Index teams = (packs + Scratch::kPacks - 1) / Scratch::kPacks;
  Target::template launch<Scratch::kBytes>(
      label, teams, KOKKOS_LAMBDA(const Team<Target>& team) {
        const Scratch scratch(team);
        const Index first = team.league_rank() * Scratch::kPacks;
        const Index count = smaller(packs - first, Index{Scratch::kPacks});
        const auto join = [](Joined& joined, const auto& part) {
          Joined::each([&](int q) {
            joined[q] = Maxima ? larger<double>(part[q], joined[q]) : joined[q] + part[q];
          });
        };
        Scratch::for_each_pack(team, Target::kGroups, count * Target::kPack, [&](int group, int p) {
          Joined joined = Joined::all(Maxima ? Kokkos::reduction_identity<Real>::max() : 0);
          for (Index t = group; t < rows; t += Target::kGroups)
            join(joined, source.load(t, first + p));
          scratch.store(0, group, p, joined);
        });
        team.team_barrier();
        share(team, count, [&](Index p) {
          Joined joined = scratch.load(0, 0, p);
          for (int group = 1; group < Target::kGroups; ++group)
            join(joined, scratch.load(0, group, p));
          sink(first + p, joined);
        });
      });
}

struct FindLargestGains {
  template <class Real, class Target>
  static void on_device(const Scalings& s) {
    using Reals = PackOf<Real, Target>;
    constexpr Index kAtOnce = 8;
    const MatrixView<Real, Target> gains(s.gains);
    const MatrixView<Real, Target> parts(s.parts);
    const Offset rows = s.gains.rows();
    const Index teams = s.parts.rows();
    const Index packs = Reals::covering(s.gains.cols());
    Target::launch(
        "column_maxima", teams, KOKKOS_LAMBDA(const Team<Target>& team) {
          const Index t = team.league_rank();
          const Offset end = rows * (t + 1) / teams;
          share(team, packs, [&](Index p) {
            parts.store(t, p, Reals::all(Kokkos::reduction_identity<Real>::max()));
          });
          for (Offset first = rows * t / teams; first < end; first += kAtOnce) {
            share(team, packs, [&](Index p) {
              Reals tops = parts.load(t, p);
              for (Offset i = first; i < smaller(first + kAtOnce, end); ++i) {
                const Reals row = gains.load(i, p);
                Reals::each([&](int q) { tops[q] = larger(row[q], tops[q]); });
              }
              parts.store(t, p, tops);
            });
          }
        });
    const VectorView<Real, Target> largest(s.largest);
    const Index cols = s.gains.cols();
    join_parts<Real, Target, true>(
        "join_maxima", s.parts, KOKKOS_LAMBDA(Index p, const PackOf<double, Target>& tops) {
          largest.store(
              p, Reals::of([&](int q) { return static_cast<Real>(tops[q]); }).within(cols, p));
        });
  }
};

/// Sets Sinkhorn's column scalings from the column sums. The sums' overall magnitude does not drift
/// between iterations, so each sum is checked against fixed bounds for a safe range. That avoids a
/// reduction to find their minimum and maximum.
struct ScaleColumns {
  template <class Real, class Target>
  static void on_device(const Scalings& s, double column_mass, bool checking) {
    using Reals = PackOf<Real, Target>;
    const double limit = std::sqrt(kWidestScalingRange<Real>);
    const VectorView<Real, Target> sizes(s.column_sizes);
    const VectorView<Real, Target> v(s.v);
    const VectorView<Real, Target> sized_v(s.sized_v);
    const auto progress = view_of<int, Target>(s.progress);
    const Index cols = s.gains.cols();
    join_parts<Real, Target, false>(
        "scale_columns", s.parts, KOKKOS_LAMBDA(Index p, const PackOf<double, Target>& joined) {
          const auto sums = joined.within(cols, p, 1);
          bool fits = true;
          for (const double sum : sums.entries) fits = fits && sum <= limit && sum * limit >= 1;
          if (checking && !fits) Kokkos::atomic_add(&progress(0), 1);
          const Reals scales = Reals::of([&](int q) {
                                 return static_cast<Real>(column_mass / sums[q]);
                               }).within(cols, p);
          const Reals counts = sizes.load(p);
          v.store(p, scales);
          sized_v.store(p, Reals::of([&](int q) { return scales[q] * counts[q]; }));
        });
  }
};

struct SumUp {
  template <class Real, class Target>
  static void on_device(const Scalings& s) {
    const auto changes = view_of<const double, Target>(s.changes);
    const auto progress = view_of<const int, Target>(s.progress);
    const auto outcome = view_of<double, Target>(s.outcome);
    const auto teams = static_cast<Index>(s.changes.size);
    Target::launch(
        "sum_changes", 1, KOKKOS_LAMBDA(const Team<Target>& team) {
          double part = 0;
          if (progress(0) == 0) share(team, teams, [&](Index t) { part += changes(t); });
          const double change = team_sum(team, part);
          share(team, 3, [&](Index k) { outcome(k) = k == 0 ? change : progress(k - 1); });
        });
  }
};

}  // namespace

void centre_shifts(const Scalings& s) { run_on_device<CentreShifts, Stores::reals>(s.gains, s); }

void find_largest_gains(const Scalings& s) {
  run_on_device<FindLargestGains, Stores::reals>(s.gains, s);
}

void scale_columns(const Scalings& s, double column_mass, bool checking) {
  run_on_device<ScaleColumns, Stores::reals>(s.gains, s, column_mass, checking);
}

void sum_up(const Scalings& s) { run_on_device<SumUp, Stores::reals>(s.gains, s); }

}  // namespace fastalign::portable
