#pragma once

#include <fastalign/kernels/passes/passes.hpp>
#include <fastalign/kernels/portable/kernels.hpp>
#include <fastalign/kernels/portable/kokkos/teams.hpp>

namespace fastalign::portable {

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION Quad<Real> scaled(Real factor, Quad<Real> values) {
  for (int q = 0; q < kQuad; ++q) values[q] *= factor;
  return values;
}

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION Quad<Real> times(const Quad<Real>& factors, Quad<Real> values) {
  for (int q = 0; q < kQuad; ++q) values[q] *= factors[q];
  return values;
}

/// body(team, k) for each k in [0, count), on a thread of that many lanes.
template <class Space, class Body>
void for_each_entry(const Space& space, const char* label, Offset count, int lanes,
                    const Body& body) {
  const Offset in_team = kBlockThreads / lanes;
  launch(
      space, label, (count + in_team - 1) / in_team, lanes, 0,
      KOKKOS_LAMBDA(const Team<Space>& team) {
        const Offset first = team.league_rank() * in_team;
        const auto own = static_cast<int>(smaller(count - first, in_team));
        Kokkos::parallel_for(Kokkos::TeamThreadRange(team, own),
                             [&](int k) { body(team, first + k); });
      });
}

template <class Real, class Space>
class KokkosPasses final : public Passes {
 public:
  using Matrix = MatrixView<Real, Space>;

  explicit KokkosPasses(const Space& space) : space_(space) {}

  void fill(double value, const DenseMatrix& out) const override {
    const auto entry = static_cast<Real>(value);
    map_quads<Real>(
        space_, "fill", out, KOKKOS_LAMBDA(Index, Index) {
          return Quad<Real>{{entry, entry, entry, entry}};
        });
  }

  void add(double a, const DenseMatrix& x, double b, const DenseMatrix& y,
           const DenseMatrix& out) const override {
    const Matrix first(x);
    const Matrix second(y);
    const auto first_weight = static_cast<Real>(a);
    const auto second_weight = static_cast<Real>(b);
    map_quads<Real>(
        space_, "add", out, KOKKOS_LAMBDA(Index i, Index quad) {
          Quad<Real> sum = scaled(first_weight, first.load(i, quad));
          const Quad<Real> other = second.load(i, quad);
          for (int q = 0; q < kQuad; ++q) sum[q] += second_weight * other[q];
          return sum;
        });
  }

  void add_exp(double weight, const DenseMatrix& x, const DenseMatrix* addend,
               const DenseMatrix& out) const override {
    const Matrix source(x);
    const bool adding = addend != nullptr;
    const Matrix extra(adding ? *addend : x);
    const auto factor = static_cast<Real>(weight);
    map_quads<Real>(
        space_, "add_exp", out, KOKKOS_LAMBDA(Index i, Index quad) {
          Quad<Real> sum = adding ? extra.load(i, quad) : Quad<Real>{};
          const Quad<Real> values = source.load(i, quad);
          for (int q = 0; q < kQuad; ++q) sum[q] += factor * std::exp(-values[q]);
          return sum;
        });
  }

  void log(const DenseMatrix& x, double floor, const DenseMatrix& out) const override {
    const Matrix source(x);
    const auto least = static_cast<Real>(floor);
    map_quads<Real>(
        space_, "log", out, KOKKOS_LAMBDA(Index i, Index quad) {
          Quad<Real> values = source.load(i, quad);
          for (int q = 0; q < kQuad; ++q) values[q] = std::log(values[q] + least);
          return values;
        });
  }

  void scatter(double weight, const Coo& entries, bool adding,
               const DenseMatrix& out) const override {
    const Matrix target(out);
    const auto rows = view_of<const Index, Space>(entries.rows);
    const auto columns = view_of<const Index, Space>(entries.columns);
    const auto values = view_of<const double, Space>(entries.values);
    for_each_entry(
        space_, "scatter", entries.values.size, 1, KOKKOS_LAMBDA(const Team<Space>&, Offset k) {
          const Real before = adding ? target.at(rows(k), columns(k)) : 0;
          target.set(rows(k), columns(k), static_cast<Real>(before + weight * values(k)));
        });
  }

  void permute(const DenseMatrix& x, const Array& row_of, const Array& column_of,
               const DenseMatrix& out) const override {
    const Matrix source(x);
    const auto rows = view_of<const Index, Space>(row_of);
    const auto columns = view_of<const Index, Space>(column_of);
    const Index last = out.cols() - 1;
    map_quads<Real>(
        space_, "permute", out, KOKKOS_LAMBDA(Index i, Index quad) {
          Quad<Real> values;
          for (int q = 0; q < kQuad; ++q) {
            values[q] = source.at(rows(i), columns(smaller(quad * kQuad + q, last)));
          }
          return values;
        });
  }

  void normalize_rows(const DenseMatrix& x, const Array& lengths) const override {
    const Matrix matrix(x);
    const auto row_lengths = view_of<double, Space>(lengths);
    const auto shortest = static_cast<Real>(shortest_row(x.element()));
    const Index cols = x.cols();
    for_each_team_row(
        space_, "normalize_rows", x.rows(), KOKKOS_LAMBDA(const Team<Space>& team, Index i) {
          const Real largest = row_maximum<Real>(team, cols, [&](Index quad) {
            Quad<Real> values = matrix.load(i, quad);
            for (int q = 0; q < kQuad; ++q) values[q] = std::fabs(values[q]);
            return values;
          });
          // Scaled first, so that the squares neither overflow nor vanish.
          const Real shrink = largest < shortest ? 0 : 1 / largest;
          const auto shrunk = [&](Index quad) { return scaled(shrink, matrix.load(i, quad)); };
          const Real length = std::sqrt(static_cast<Real>(
              row_sum(team, cols, [&](Index quad) { return times(shrunk(quad), shrunk(quad)); })));
          const Real stretch = length > 0 ? 1 / length : 0;
          Kokkos::parallel_for(Kokkos::TeamThreadRange(team, quads_in(cols)), [&](Index quad) {
            matrix.store(i, quad, scaled(stretch, shrunk(quad)));
          });
          Kokkos::single(Kokkos::PerTeam(team), [&] {
            row_lengths(i) = length > 0 ? static_cast<double>(largest) * length : 0;
          });
        });
  }

  // A warp for each entry, so that a hub is shared among many teams.
  void sddmm(const DenseMatrix& y, const Coo& entries) const override {
    const Matrix matrix(y);
    const auto rows = view_of<const Index, Space>(entries.rows);
    const auto columns = view_of<const Index, Space>(entries.columns);
    const auto values = view_of<double, Space>(entries.values);
    const Index cols = y.cols();
    for_each_entry(
        space_, "sddmm", entries.values.size, kWarp,
        KOKKOS_LAMBDA(const Team<Space>& team, Offset k) {
          const Index i = rows(k);
          const Index j = columns(k);
          double dot = 0;
          Kokkos::parallel_reduce(
              Kokkos::ThreadVectorRange(team, quads_in(cols)),
              [&](Index quad, double& part) {
                part += sum_within(cols, quad, times(matrix.load(i, quad), matrix.load(j, quad)));
              },
              dot);
          Kokkos::single(Kokkos::PerThread(team), [&] { values(k) = dot; });
        });
  }

 private:
  Space space_;
};

}  // namespace fastalign::portable
