#pragma once

// Sinkhorn in the log domain. A team takes a row, so the update of the columns is the same kernel
// on the transposed gains.

#include <fastalign/kernels/portable/kernels.hpp>
#include <fastalign/kernels/portable/kokkos/teams.hpp>

namespace fastalign::portable {

template <class Real, class Space>
struct PotentialView {
  explicit PotentialView(const Potential& potential)
      : quads(quads_of<Real, Space>(potential.values)),
        peaks(view_of<Real, Space>(potential.peaks)),
        sums(view_of<Real, Space>(potential.sums)),
        sizes(quads_of<Real, Space>(potential.sizes)),
        nodes(static_cast<Real>(potential.nodes)) {}

  KOKKOS_FORCEINLINE_FUNCTION Quad<Real> added_to(Quad<Real> gains, Index quad) const {
    const Quad<Real> shifts = quads(quad);
    for (int q = 0; q < kQuad; ++q) gains[q] += shifts[q];
    return gains;
  }

  template <class Member>
  KOKKOS_FORCEINLINE_FUNCTION void set(const Member& team, Index i, Real peak, double sum,
                                       Real others) const {
    Kokkos::single(Kokkos::PerTeam(team), [&] {
      sums(i) = static_cast<Real>(sum);
      quads(i / kQuad)[i % kQuad] =
          -peak - std::log(sums(i) / (others * sizes(i / kQuad)[i % kQuad]));
    });
  }

  template <class Member>
  KOKKOS_FORCEINLINE_FUNCTION void set_peak(const Member& team, Index i, Real peak) const {
    Kokkos::single(Kokkos::PerTeam(team), [&] { peaks(i) = peak; });
  }

  View<Quad<Real>*, Space> quads;
  View<Real*, Space> peaks;
  View<Real*, Space> sums;
  View<Quad<Real>*, Space> sizes;
  Real nodes;
};

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION Quad<Real> exp_below(Real peak, Quad<Real> values) {
  for (int q = 0; q < kQuad; ++q) values[q] = exp_or_zero(values[q] - peak);
  return values;
}

template <class Real, class Space>
class KokkosScalings final : public Scalings {
 public:
  using Matrix = MatrixView<Real, Space>;
  using Vectors = PotentialView<Real, Space>;

  void update(const DenseMatrix& gains, const Potential& other,
              const Potential& own) const override {
    const Matrix x(gains);
    const Vectors shifts(other);
    const Vectors result(own);
    const Index cols = gains.cols();
    for_each_team_row<Space>(
        "sinkhorn", gains.rows(), KOKKOS_LAMBDA(const Team<Space>& team, Index i) {
          const auto shifted = [&](Index quad) { return shifts.added_to(x.load(i, quad), quad); };
          const Real peak = row_maximum<Real>(team, cols, shifted);
          const double sum =
              row_sum(team, cols, [&](Index quad) { return exp_below(peak, shifted(quad)); });
          result.set_peak(team, i, peak);
          result.set(team, i, peak, sum, shifts.nodes);
        });
  }

  void shift(const DenseMatrix& gains, const Potential& other,
             const DenseMatrix& work) const override {
    const Matrix x(gains);
    const Vectors shifts(other);
    map_quads<Real, Space>(
        "shift", work,
        KOKKOS_LAMBDA(Index i, Index quad) { return shifts.added_to(x.load(i, quad), quad); });
  }

  void find_peaks(const DenseMatrix& work, const Potential& own) const override {
    const Matrix x(work);
    const Vectors result(own);
    const Index cols = work.cols();
    for_each_team_row<Space>(
        "row_maxima", work.rows(), KOKKOS_LAMBDA(const Team<Space>& team, Index i) {
          result.set_peak(
              team, i, row_maximum<Real>(team, cols, [&](Index quad) { return x.load(i, quad); }));
        });
  }

  void exponentiate(const DenseMatrix& work, const Potential& own) const override {
    const Matrix x(work);
    const auto peaks = view_of<const Real, Space>(own.peaks);
    map_quads<Real, Space>(
        "exp", work,
        KOKKOS_LAMBDA(Index i, Index quad) { return exp_below(peaks(i), x.load(i, quad)); });
  }

  void sum(const DenseMatrix& work, const Potential& other, const Potential& own) const override {
    const auto others = static_cast<Real>(other.nodes);
    const Matrix x(work);
    const Vectors result(own);
    const Index cols = work.cols();
    for_each_team_row<Space>(
        "row_sums", work.rows(), KOKKOS_LAMBDA(const Team<Space>& team, Index i) {
          const double total = row_sum(team, cols, [&](Index quad) { return x.load(i, quad); });
          result.set(team, i, result.peaks(i), total, others);
        });
  }

  // Through the peak and the sum, and not the potential, whose rounding error may pass 1.
  void update_plan(const DenseMatrix& source, bool from_gains, const Potential& other,
                   const Potential& own, double damping, const DenseMatrix& plan,
                   const Array& changes) const override {
    const Matrix x(source);
    const Matrix target(plan);
    const Vectors shifts(other);
    const Vectors rows(own);
    const auto row_changes = view_of<double, Space>(changes);
    const auto kept = static_cast<Real>(damping);
    const auto row_mass = static_cast<Real>((1 - damping) / own.nodes);
    const Index cols = plan.cols();
    for_each_team_row<Space>(
        "plan_update", plan.rows(), KOKKOS_LAMBDA(const Team<Space>& team, Index i) {
          const Real weight = row_mass / rows.sums(i);
          const double change = row_sum(team, cols, [&](Index quad) {
            Quad<Real> next = x.load(i, quad);
            if (from_gains) next = exp_below(rows.peaks(i), shifts.added_to(next, quad));
            Quad<Real> before = target.load(i, quad);
            const Quad<Real> sizes = shifts.sizes(quad);
            for (int q = 0; q < kQuad; ++q) {
              next[q] = kept * before[q] + weight * (next[q] / sizes[q]);
              before[q] = sizes[q] * std::fabs(next[q] - before[q]);
            }
            target.store(i, quad, next);
            return before;
          });
          Kokkos::single(Kokkos::PerTeam(team), [&] { row_changes(i) = change; });
        });
  }
};

}  // namespace fastalign::portable
