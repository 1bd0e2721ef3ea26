// The kernels that join rows. Their order is fixed, so a run repeats bit for bit.

#include "kernels/devices/portable/kokkos/run_pass.hpp"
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
    const Index rows = s.gains.rows();
    Target::launch(
        "centre_shifts", 1, KOKKOS_LAMBDA(const Team<Target>& team) {
          double sum = 0;
          share(team, rows, [&](Index i) { sum += potential(i); });
          const double mean = team_sum(team, sum) / rows;
          share(team, rows, [&](Index i) { shifts(i) = static_cast<Real>(potential(i) - mean); });
        });
  }
};

/// The maxima or the sums of the teams' parts.
template <class Real, class Target, bool Maxima>
void join_parts(const DenseMatrix& parts, const Array& out) {
  using Reals = PackOf<Real, Target>;
  const MatrixView<Real, Target> source(parts);
  const VectorView<Real, Target> target(out);
  const Index rows = parts.rows();
  const Index cols = parts.cols();
  for_each_entry<Target>(
      "join_parts", Reals::covering(cols), KOKKOS_LAMBDA(Index p) {
        auto joined =
            Pack<double, Target::kPack>::all(Maxima ? Kokkos::reduction_identity<Real>::max() : 0);
        for (Index t = 0; t < rows; ++t) {
          const Reals part = source.load(t, p);
          Reals::each([&](int q) {
            joined[q] = Maxima ? larger<double>(part[q], joined[q]) : joined[q] + part[q];
          });
        }
        target.store(
            p, Reals::of([&](int q) { return static_cast<Real>(joined[q]); }).within(cols, p));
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
    join_parts<Real, Target, true>(s.parts, s.largest);
  }
};

struct ScaleColumns {
  template <class Real, class Target>
  static void on_device(const Scalings& s) {
    // An entry that underflowed then holds under 1e-18 of its row in f32, and less than τ in f64.
    constexpr double kWidestRange = kWidestScalingRange<Real>;
    join_parts<Real, Target, false>(s.parts, s.sums);
    const VectorView<Real, Target> sums(s.sums);
    const VectorView<Real, Target> sizes(s.column_sizes);
    const VectorView<Real, Target> v(s.v);
    const VectorView<Real, Target> sized_v(s.sized_v);
    const auto in_range = view_of<double, Target>(s.in_range);
    const Index cols = s.gains.cols();
    Target::launch(
        "scale_columns", 1, KOKKOS_LAMBDA(const Team<Target>& team) {
          double least = Kokkos::reduction_identity<double>::min();
          double most = 0;
          share(team, cols, [&](Index j) {
            least = smaller<double>(sums(j), least);
            most = larger<double>(sums(j), most);
          });
          least = team_join<Kokkos::Min<double>>(team, least);
          most = team_join<Kokkos::Max<double>>(team, most);
          const bool fits = most <= kWidestRange * least;
          if (team.team_rank() == 0) in_range(0) = fits ? 1 : 0;
          if (!fits) return;
          const double centre = std::sqrt(least) * std::sqrt(most);
          share(team, cols, [&](Index j) {
            v(j) = static_cast<Real>(centre / sums(j));
            sized_v(j) = v(j) * sizes(j);
          });
        });
  }
};

}  // namespace

void centre_shifts(const Scalings& s) { run_on_device<CentreShifts, Stores::reals>(s.gains, s); }

void find_largest_gains(const Scalings& s) {
  run_on_device<FindLargestGains, Stores::reals>(s.gains, s);
}

void scale_columns(const Scalings& s) { run_on_device<ScaleColumns, Stores::reals>(s.gains, s); }

}  // namespace fastalign::portable
