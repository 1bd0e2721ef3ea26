#include "kernels/devices/portable/log_sinkhorn.hpp"

#include "kernels/devices/portable/kokkos/run_pass.hpp"

namespace fastalign::portable {
namespace {

template <class Real, class Target>
struct PotentialView {
  using Reals = PackOf<Real, Target>;

  explicit PotentialView(const Potential& potential)
      : values(potential.values),
        peaks(potential.peaks),
        sums(potential.sums),
        sizes(potential.sizes),
        nodes(potential.nodes) {}

  KOKKOS_FORCEINLINE_FUNCTION Reals added_to(const Reals& gains, Index p) const {
    const Reals shifts = values.load(p);
    return Reals::of([&](int q) { return gains[q] + shifts[q]; });
  }

  /// Stores row i's sum of exponentials, and the potential that follows from it. The row's largest
  /// exponent must already be in `peaks`.
  KOKKOS_FORCEINLINE_FUNCTION void set(Index i, double sum, double others) const {
    sums(i) = static_cast<Real>(sum);
    values(i) = static_cast<Real>(-peaks(i) - fast_log(sum / (others * sizes(i))));
  }

  VectorView<Real, Target> values;
  VectorView<Real, Target> peaks;
  VectorView<Real, Target> sums;
  VectorView<Real, Target> sizes;
  double nodes;
};

template <class Real, int Size>
KOKKOS_FORCEINLINE_FUNCTION Pack<Real, Size> exp_below(Real peak, const Pack<Real, Size>& values) {
  return Pack<Real, Size>::of([&](int q) { return fast_exp(values[q] - peak); });
}

struct UpdatePotential {
  template <class Real, class Target>
  static void on_device(const DenseMatrix& gains, const Potential& other, const Potential& own) {
    using Reals = PackOf<Real, Target>;
    const MatrixView<Real, Target> x(gains);
    const PotentialView<Real, Target> shifts(other);
    const PotentialView<Real, Target> result(own);
    const Index cols = gains.cols();
    Target::launch(
        "log_sinkhorn", gains.rows(), KOKKOS_LAMBDA(const Team<Target>& team) {
          const Index i = team.league_rank();
          const auto shifted = [&](Index p) { return shifts.added_to(x.load(i, p), p); };
          const Real peak = row_maximum<Reals>(team, cols, shifted);
          const double sum =
              row_sum<Reals>(team, cols, [&](Index p) { return exp_below(peak, shifted(p)); });
          if (team.team_rank() != 0) return;
          result.peaks(i) = peak;
          result.set(i, sum, shifts.nodes);
        });
  }
};

struct UpdatePotentialUnfused {
  template <class Real, class Target>
  static void on_device(const DenseMatrix& gains, const Potential& other, const Potential& own,
                        const DenseMatrix& work) {
    using Reals = PackOf<Real, Target>;
    const MatrixView<Real, Target> source(gains);
    const MatrixView<Real, Target> x(work);
    const PotentialView<Real, Target> shifts(other);
    const PotentialView<Real, Target> result(own);
    const Index cols = gains.cols();
    map_packs<Real, Target>(
        "shift", work,
        KOKKOS_LAMBDA(Index i, Index p) { return shifts.added_to(source.load(i, p), p); });
    Target::launch(
        "row_maxima", work.rows(), KOKKOS_LAMBDA(const Team<Target>& team) {
          const Index i = team.league_rank();
          const Real peak = row_maximum<Reals>(team, cols, [&](Index p) { return x.load(i, p); });
          if (team.team_rank() == 0) result.peaks(i) = peak;
        });
    map_packs<Real, Target>(
        "exp", work,
        KOKKOS_LAMBDA(Index i, Index p) { return exp_below(result.peaks(i), x.load(i, p)); });
    Target::launch(
        "row_sums", work.rows(), KOKKOS_LAMBDA(const Team<Target>& team) {
          const Index i = team.league_rank();
          const double sum = row_sum<Reals>(team, cols, [&](Index p) { return x.load(i, p); });
          if (team.team_rank() == 0) result.set(i, sum, shifts.nodes);
        });
  }
};

/// Updates the plan, normalising each row by its largest exponent and its sum of exponentials. It
/// does not exponentiate the row's dual variable, whose rounding error may exceed 1 once it is
/// divided by ε.
struct UpdatePlanFromPotentials {
  template <class Plan, class Target>
  static void on_device(const DenseMatrix& source, bool from_gains, const Potential& other,
                        const Potential& own, double damping, const DenseMatrix& plan,
                        const Array& changes) {
    using Real = RealOf<Plan>;
    using Reals = PackOf<Plan, Target>;
    const MatrixView<Real, Target> x(source);
    const MatrixView<Plan, Target> target(plan);
    const PotentialView<Real, Target> shifts(other);
    const PotentialView<Real, Target> rows(own);
    const auto row_changes = view_of<double, Target>(changes);
    const auto kept = static_cast<Real>(damping);
    const auto row_mass = static_cast<Real>((1 - damping) / own.nodes);
    const Index cols = plan.cols();
    Target::launch(
        "log_plan_update", plan.rows(), KOKKOS_LAMBDA(const Team<Target>& team) {
          const Index i = team.league_rank();
          const Real weight = row_mass / rows.sums(i);
          const double change = row_sum<Reals>(team, cols, [&](Index p) {
            Reals next = x.load(i, p);
            if (from_gains) next = exp_below(rows.peaks(i), shifts.added_to(next, p));
            const Reals before = target.load(i, p);
            const Reals sizes = shifts.sizes.load(p);
            Reals::each([&](int q) { next[q] = kept * before[q] + weight * (next[q] / sizes[q]); });
            target.store(i, p, next);
            return Reals::of([&](int q) { return sizes[q] * magnitude(next[q] - before[q]); });
          });
          if (team.team_rank() == 0) row_changes(i) = change;
        });
  }
};

}  // namespace

void update_potential(const DenseMatrix& gains, const Potential& other, const Potential& own) {
  run_on_device<UpdatePotential, Stores::reals>(gains, gains, other, own);
}

void update_potential_unfused(const DenseMatrix& gains, const Potential& other,
                              const Potential& own, const DenseMatrix& work) {
  run_on_device<UpdatePotentialUnfused, Stores::reals>(gains, gains, other, own, work);
}

void update_plan_from_potentials(const DenseMatrix& source, bool from_gains, const Potential& other,
                                 const Potential& own, double damping, const DenseMatrix& plan,
                                 const Array& changes) {
  run_on_device<UpdatePlanFromPotentials, Stores::plans>(plan, source, from_gains, other, own,
                                                         damping, plan, changes);
}

}  // namespace fastalign::portable
