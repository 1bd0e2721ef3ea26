// The kernels that read K. A team takes consecutive rows, and a thread the same packs of each. So a
// thread finds its part of a row in cache the second time, and shares no column sum with another.

#include "kernels/devices/portable/kokkos/run_pass.hpp"
#include "kernels/devices/portable/scalings.hpp"

namespace fastalign::portable {
namespace {

template <class Plan, class Target>
struct ScaledRows {
  using Real = RealOf<Plan>;
  using Reals = PackOf<Plan, Target>;

  explicit ScaledRows(const Scalings& s)
      : k(s.gains.address(0), s.gains.rows(),
          s.gains.stride() * (std::is_same<Plan, Real>::value ? 1 : 2)),
        parts(s.parts),
        row_sizes(s.row_sizes),
        shifts(s.shifts),
        peaks(s.peaks),
        potential(view_of<double, Target>(s.potential)),
        rows(s.gains.rows()),
        teams(s.parts.rows()),
        packs(Reals::covering(s.gains.cols())) {}

  KOKKOS_FORCEINLINE_FUNCTION Index first_of(Index team) const {
    return static_cast<Index>(Offset{rows} * team / teams);
  }

  KOKKOS_FORCEINLINE_FUNCTION void clear_part(const Team<Target>& team) const {
    share(team, packs, [&](Index p) { parts.store(team.league_rank(), p, Reals::all(0)); });
  }

  KOKKOS_FORCEINLINE_FUNCTION void add_to_part(const Team<Target>& team, Index p, Real weight,
                                               const Reals& values) const {
    const Reals sums = parts.load(team.league_rank(), p);
    parts.store(team.league_rank(), p,
                Reals::of([&](int q) { return sums[q] + weight * values[q]; }));
  }

  /// Returns u_i = 1 / (K_i · sized v), and absorbs it into the potential. Meanwhile it calls
  /// finish(p), in which the caller works on the row before, so that memory is never idle.
  template <class Finish>
  KOKKOS_FORCEINLINE_FUNCTION Real scaling(const Team<Target>& team, Index i,
                                           const VectorView<Real, Target>& v,
                                           const Finish& finish) const {
    const Index next = smaller(i + 1, rows - 1);
    Reals dots = Reals::all(0);
    // A few loads before any store, so that they overlap.
    const Index batch = 8 * team.team_size();
    for (Index first = 0; first < packs; first += batch) {
      const Index count = smaller(packs - first, batch);
      share(team, count, [&](Index p) {
        const Reals row = k.load(i, first + p);
        const Reals weights = v.load(first + p);
        Reals::each([&](int q) { dots[q] += row[q] * weights[q]; });
        k.prefetch(next, first + p);
      });
      share(team, count, [&](Index p) { finish(first + p); });
    }
    const double dot = team_sum(team, dots.sum());
    if (team.team_rank() == 0) potential(i) = double{shifts(i)} - peaks(i) - fast_log(dot);
    return static_cast<Real>(1 / dot);
  }

  MatrixView<Plan, Target> k;
  MatrixView<Real, Target> parts;
  VectorView<Real, Target> row_sizes;
  VectorView<Real, Target> shifts;
  VectorView<Real, Target> peaks;
  Entries<double, Target> potential;
  Index rows;
  Index teams;
  Index packs;
};

struct Exponentiate {
  template <class Plan, class Target>
  static void on_device(const Scalings& s) {
    using Real = RealOf<Plan>;
    using Reals = PackOf<Plan, Target>;
    const ScaledRows<Plan, Target> rows(s);
    const MatrixView<Real, Target> gains(s.gains);
    const VectorView<Real, Target> largest(s.largest);
    const Index cols = s.gains.cols();
    Target::launch(
        "exponentiate", rows.teams, KOKKOS_LAMBDA(const Team<Target>& team) {
          rows.clear_part(team);
          const Index end = rows.first_of(team.league_rank() + 1);
          for (Index i = rows.first_of(team.league_rank()); i < end; ++i) {
            const auto lowered = [&](Index p) {
              const Reals row = gains.load(i, p);
              const Reals tops = largest.load(p);
              return Reals::of([&](int q) { return row[q] - tops[q]; });
            };
            const Real peak = row_maximum<Reals>(team, cols, lowered);
            if (team.team_rank() == 0) rows.peaks(i) = peak;
            const Real weight = rows.row_sizes(i) * fast_exp(peak);
            for (Index round = 0; round < rows.packs; round += team.team_size()) {
              const Index p = round + team.team_rank();
              Reals powers = Reals::all(0);
              if (p < rows.packs) {
                gains.prefetch(smaller(i + 1, end - 1), p);
                const Reals row = lowered(p);
                powers = Reals::of([&](int q) { return fast_exp(row[q] - peak); }).within(cols, p);
              }
              // In 16 bits, a pack of K covers gains that another thread reads.
              if (sizeof(Plan) < sizeof(Real)) team.team_barrier();
              if (p >= rows.packs) break;
              rows.k.store(i, p, powers);
              rows.add_to_part(team, p, weight, powers);
            }
          }
        });
  }
};

struct ScaleRows {
  template <class Plan, class Target>
  static void on_device(const Scalings& s) {
    using Real = RealOf<Plan>;
    const ScaledRows<Plan, Target> rows(s);
    const VectorView<Real, Target> v(s.sized_v);
    Target::launch(
        "sinkhorn", rows.teams, KOKKOS_LAMBDA(const Team<Target>& team) {
          rows.clear_part(team);
          Index i = rows.first_of(team.league_rank());
          Real weight = rows.row_sizes(i) * rows.scaling(team, i, v, [](Index) {});
          const auto add = [&](Index p) { rows.add_to_part(team, p, weight, rows.k.load(i, p)); };
          for (const Index end = rows.first_of(team.league_rank() + 1); i + 1 < end; ++i) {
            weight = rows.row_sizes(i + 1) * rows.scaling(team, i + 1, v, add);
          }
          share(team, rows.packs, add);
        });
  }
};

template <bool FromUniform>
struct UpdateScaledPlan {
  template <class Plan, class Target>
  static void on_device(const Scalings& s, double damping, double row_mass, double uniform) {
    using Real = RealOf<Plan>;
    using Reals = PackOf<Plan, Target>;
    const ScaledRows<Plan, Target> rows(s);
    const MatrixView<Plan, Target> plan(s.plan);
    const VectorView<Real, Target> sized_v(s.sized_v);
    const VectorView<Real, Target> v(s.v);
    const VectorView<Real, Target> sizes(s.column_sizes);
    const auto changes = view_of<double, Target>(s.changes);
    const auto kept = static_cast<Real>(damping);
    const auto mass = static_cast<Real>(row_mass);
    const auto start = static_cast<Real>(uniform);
    const Index cols = s.plan.cols();
    // No column is summed, so each row has a team.
    Target::launch(
        "plan_update", rows.rows, KOKKOS_LAMBDA(const Team<Target>& team) {
          const Index i = team.league_rank();
          const Real u = rows.scaling(team, i, sized_v, [](Index) {});
          const double change = row_sum<Reals>(team, cols, [&](Index p) {
            const Reals row = rows.k.load(i, p);
            const Reals scales = v.load(p);
            const Reals counts = sizes.load(p);
            const Reals before = FromUniform ? Reals::all(start) : plan.load(i, p);
            const Reals next = Reals::of(
                [&](int q) { return kept * before[q] + mass * (u * (row[q] * scales[q])); });
            plan.store(i, p, next);
            return Reals::of([&](int q) { return counts[q] * magnitude(next[q] - before[q]); });
          });
          if (team.team_rank() == 0) changes(i) = change;
        });
  }
};

}  // namespace

void exponentiate_gains(const Scalings& s) {
  run_on_device<Exponentiate, Stores::plans>(s.plan, s);
}

void scale_rows(const Scalings& s) { run_on_device<ScaleRows, Stores::plans>(s.plan, s); }

void update_scaled_plan(const Scalings& s, double damping, double row_mass, double uniform) {
  if (uniform > 0) {
    run_on_device<UpdateScaledPlan<true>, Stores::plans>(s.plan, s, damping, row_mass, uniform);
  } else {
    run_on_device<UpdateScaledPlan<false>, Stores::plans>(s.plan, s, damping, row_mass, uniform);
  }
}

}  // namespace fastalign::portable
