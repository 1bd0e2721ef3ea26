// These kernels sweep the rows of the Gibbs kernel K = exp(−cost/ε). A team takes consecutive rows,
// and each thread takes the same columns in every row. So a thread finds its part of a row in cache
// on the second read, and shares no column sum with another thread.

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
        progress(view_of<int, Target>(s.progress)),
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

  /// Returns row i's scaling, 1 / (row i of the Gibbs kernel · the weighted column scalings), and
  /// folds it into the row potential. `dots` is this thread's part of that dot product.
  KOKKOS_FORCEINLINE_FUNCTION Real scaling(const Team<Target>& team, Index i,
                                           const Reals& dots) const {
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
  Entries<int, Target> progress;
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
              // The 16-bit exponentials overwrite their f32 exponents in place, so every thread
              // must finish reading before any thread writes.
              if (sizeof(Plan) < sizeof(Real)) team.team_barrier();
              if (p >= rows.packs) break;
              rows.k.store(i, p, powers);
              rows.add_to_part(team, p, weight, powers);
            }
          }
        });
  }
};

/// Computes Sinkhorn's row scalings and the new column sums. While a team reads a few rows to
/// compute their scalings, it adds the previous few rows to its column sums. So memory is never
/// idle, and the sums are read and written only once for every few rows.
struct ScaleRows {
  template <class Plan, class Target>
  static void on_device(const Scalings& s) {
    using Real = RealOf<Plan>;
    using Reals = PackOf<Plan, Target>;
    const ScaledRows<Plan, Target> rows(s);
    const VectorView<Real, Target> v(s.sized_v);
    const Index step = s.team_rows;
    Target::launch(
        "sinkhorn", rows.teams, KOKKOS_LAMBDA(const Team<Target>& team) {
          if (rows.progress(0) != 0) return;
          const Index t = team.league_rank();
          if (t == 0 && team.team_rank() == 0) ++rows.progress(1);
          const Index begin = rows.first_of(t);
          const Index end = rows.first_of(t + 1);
          Real weights[kMostTeamRows] = {};
          for (Index i = begin; i < end + step; i += step) {
            const Index reading = smaller(end - i, step);
            const Index adding = i == begin ? 0 : smaller(end - i + step, step);
            Reals dots[kMostTeamRows];
            unrolled<kMostTeamRows>([&](int r) { dots[r] = Reals::all(0); });
            share(team, rows.packs, [&](Index p) {
              const Reals scales = v.load(p);
              Reals sums = i > begin + step ? rows.parts.load(t, p) : Reals::all(0);
              unrolled<kMostTeamRows>([&](int r) {
                if (r >= reading) return;
                const Reals row = rows.k.load(i + r, p);
                Reals::each([&](int q) { dots[r][q] += row[q] * scales[q]; });
              });
              unrolled<kMostTeamRows>([&](int r) {
                if (r >= adding) return;
                const Reals row = rows.k.load(i - step + r, p);
                Reals::each([&](int q) { sums[q] += weights[r] * row[q]; });
              });
              if (adding > 0) rows.parts.store(t, p, sums);
            });
            unrolled<kMostTeamRows>([&](int r) {
              if (r < reading)
                weights[r] = rows.row_sizes(i + r) * rows.scaling(team, i + r, dots[r]);
            });
          }
        });
  }
};

/// Computes the last row scalings and updates the plan. A team updates one row while it reads the
/// next for that row's dot product with the column scalings.
template <bool FromUniform>
struct UpdateScaledPlan {
  template <class Plan, class Target>
  static void on_device(const Scalings& s, double damping, double row_mass, double uniform) {
    using Real = RealOf<Plan>;
    using Reals = PackOf<Plan, Target>;
    const ScaledRows<Plan, Target> rows(s);
    const MatrixView<Plan, Target> plan(s.plan);
    const VectorView<Real, Target> v(s.v);
    const VectorView<Real, Target> sizes(s.column_sizes);
    const auto changes = view_of<double, Target>(s.changes);
    const auto kept = static_cast<Real>(damping);
    const auto mass = static_cast<Real>(row_mass);
    const auto start = static_cast<Real>(uniform);
    const Index cols = s.plan.cols();
    Target::launch(
        "plan_update", rows.teams, KOKKOS_LAMBDA(const Team<Target>& team) {
          if (rows.progress(0) != 0) return;
          const Index begin = rows.first_of(team.league_rank());
          const Index end = rows.first_of(team.league_rank() + 1);
          double change = 0;
          Real u = 0;
          for (Index next = begin; next <= end; ++next) {
            const Index i = next - 1;
            Reals dots = Reals::all(0);
            Reals moved = Reals::all(0);
            share(team, rows.packs, [&](Index p) {
              const Reals scales = v.load(p);
              const Reals counts = sizes.load(p);
              if (next < end) {
                rows.k.prefetch(smaller(next + 1, end - 1), p);
                const Reals row = rows.k.load(next, p);
                Reals::each([&](int q) { dots[q] += row[q] * (scales[q] * counts[q]); });
              }
              if (i < begin) return;
              if (!FromUniform) plan.prefetch(smaller(next, end - 1), p);
              const Reals row = rows.k.load(i, p);
              const Reals before = FromUniform ? Reals::all(start) : plan.load(i, p);
              const Reals after = Reals::of(
                  [&](int q) { return kept * before[q] + mass * (u * (row[q] * scales[q])); });
              plan.store(i, p, after);
              const Reals steps =
                  Reals::of([&](int q) { return magnitude(after[q] - before[q]); }).within(cols, p);
              Reals::each([&](int q) { moved[q] += counts[q] * steps[q]; });
            });
            if (i >= begin) change += rows.row_sizes(i) * moved.sum();
            if (next < end) u = rows.scaling(team, next, dots);
          }
          change = team_sum(team, change);
          if (team.team_rank() == 0) changes(team.league_rank()) = change;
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
