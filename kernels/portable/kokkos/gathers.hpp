#pragma once

#include <fastalign/kernels/operators/transport.hpp>
#include <fastalign/kernels/portable/kernels.hpp>
#include <fastalign/kernels/portable/kokkos/tiles.hpp>

namespace fastalign::portable {

/// A quad of A x, which stays in registers across the non-zeros of its row.
template <class Real, class Space>
KOKKOS_FORCEINLINE_FUNCTION Quad<Real> gather(const CsrView<Real, Space>& a,
                                              const MatrixView<Real, Space>& x, Index i,
                                              Index quad) {
  Quad<Real> sum{};
  for (Offset k = a.offsets(i), end = a.offsets(i + 1); k < end; ++k) {
    const Real weight = a.values(k);
    const Quad<Real> row = x.load(a.columns(k), quad);
    for (int q = 0; q < kQuad; ++q) sum[q] += weight * row[q];
  }
  return sum;
}

template <class Real, class Space>
struct CsrPairView {
  explicit CsrPairView(const CsrPair& pair)
      : edge(pair.edge), neighbour_values(view_of<const Real, Space>(pair.neighbour_values)) {}

  /// A quad of both products. rows(column) gives the quads that the two multiply.
  template <class Rows>
  KOKKOS_FORCEINLINE_FUNCTION Quads<Real, 2> gather(Index i, const Rows& rows) const {
    Quads<Real, 2> sums{};
    for (Offset k = edge.offsets(i), end = edge.offsets(i + 1); k < end; ++k) {
      const Real weights[2]{edge.values(k), neighbour_values(k)};
      const Quads<Real, 2> row = rows(edge.columns(k));
      for (int m = 0; m < 2; ++m) {
        for (int q = 0; q < kQuad; ++q) sums.of[m][q] += weights[m] * row.of[m][q];
      }
    }
    return sums;
  }

  CsrView<Real, Space> edge;
  View<const Real*, Space> neighbour_values;
};

template <class Real, class Space>
class GainView {
 public:
  explicit GainView(const GainTerms& terms)
      : fixed_(terms.fixed),
        plan_(terms.plan),
        discounted_(view_of<const Index, Space>(terms.discounted)),
        fixed_weight_(static_cast<Real>(terms.fixed_weight)),
        discount_(static_cast<Real>(terms.discount)),
        edge_weight_(static_cast<Real>(terms.edge_weight)),
        neighbour_weight_(static_cast<Real>(terms.neighbour_weight)),
        plan_weight_(static_cast<Real>(terms.plan_weight)) {}

  /// The two products' part, which does not depend on its place, and so may precede a transpose.
  KOKKOS_FORCEINLINE_FUNCTION Quad<Real> combine(const Quads<Real, 2>& products) const {
    Quad<Real> gains;
    for (int q = 0; q < kQuad; ++q) {
      gains[q] = edge_weight_ * products.of[0][q] + neighbour_weight_ * log_of(products.of[1][q]);
    }
    return gains;
  }

  KOKKOS_FORCEINLINE_FUNCTION Quad<Real> finish(Index i, Index quad, Quad<Real> gains) const {
    const Quad<Real> fixed = fixed_.load(i, quad);
    const Quad<Real> plan = plan_.load(i, quad);
    const Index discounted = discounted_(i);
    for (int q = 0; q < kQuad; ++q) {
      gains[q] += fixed_weight_ * fixed[q] + plan_weight_ * log_of(plan[q]) +
                  (quad * kQuad + q == discounted ? discount_ : 0);
    }
    return gains;
  }

 private:
  KOKKOS_FORCEINLINE_FUNCTION static Real log_of(Real mass) {
    return std::log(mass + static_cast<Real>(TransportCost::kLogFloor));
  }

  MatrixView<Real, Space> fixed_;
  MatrixView<Real, Space> plan_;
  View<const Index*, Space> discounted_;
  Real fixed_weight_;
  Real discount_;
  Real edge_weight_;
  Real neighbour_weight_;
  Real plan_weight_;
};

template <class Real, class Space>
class KokkosGathers final : public Gathers {
 public:
  using Matrix = MatrixView<Real, Space>;
  using One = Quads<Real, 1>;
  using Two = Quads<Real, 2>;

  void transpose(const DenseMatrix& x, const DenseMatrix& out) const override {
    const Matrix source(x);
    const Matrix target(out);
    transpose_tiles<Real, 1, Space>(
        "transpose", Bands(x.rows(), x.cols(), kTile),
        KOKKOS_LAMBDA(Index i, Index quad) { return One{{source.load(i, quad)}}; },
        KOKKOS_LAMBDA(Index j, Index quad, const One& tile) { target.store(j, quad, tile.of[0]); });
  }

  void multiply(const Csr& a, const DenseMatrix& x, Index width,
                const DenseMatrix& out) const override {
    const CsrView<Real, Space> graph(a);
    const Matrix source(x);
    const Matrix target(out);
    const Bands bands(a.rows, x.cols(), width);
    launch<Space>(
        "spmm", bands.count(), kTileLanes, 0, KOKKOS_LAMBDA(const Team<Space>& team) {
          const Band band = bands[team.league_rank()];
          for_each_quad(team, band.rows, band.end_column - band.first_column,
                        [&](Index r, Index lane) {
                          const Index i = band.first_row + r;
                          const Index quad = band.first_column / kQuad + lane;
                          target.store(i, quad, gather(graph, source, i, quad));
                        });
        });
  }

  void multiply_transposed(const Csr& a, const DenseMatrix& x, Index width,
                           const DenseMatrix* addend, const DenseMatrix& out) const override {
    const CsrView<Real, Space> graph(a);
    const Matrix source(x);
    const Matrix target(out);
    const bool adding = addend != nullptr;
    const Matrix extra(adding ? *addend : out);
    transpose_tiles<Real, 1, Space>(
        "spmm_transposed", Bands(a.rows, x.cols(), width),
        KOKKOS_LAMBDA(Index i, Index quad) { return One{{gather(graph, source, i, quad)}}; },
        KOKKOS_LAMBDA(Index j, Index quad, const One& tile) {
          Quad<Real> sum = adding ? extra.load(j, quad) : Quad<Real>{};
          for (int q = 0; q < kQuad; ++q) sum[q] += tile.of[0][q];
          target.store(j, quad, sum);
        });
  }

  void left_products(const CsrPair& a, const DenseMatrix& plan, Index width,
                     const DenseMatrix& edge, const DenseMatrix& neighbour) const override {
    const CsrPairView<Real, Space> graphs(a);
    const Matrix source(plan);
    const Matrix first(edge);
    const Matrix second(neighbour);
    transpose_tiles<Real, 2, Space>(
        "left_products", Bands(plan.rows(), plan.cols(), width),
        KOKKOS_LAMBDA(Index i, Index quad) {
          return graphs.gather(i, [&](Index k) {
            const Quad<Real> row = source.load(k, quad);
            return Two{{row, row}};
          });
        },
        KOKKOS_LAMBDA(Index j, Index quad, const Two& tiles) {
          first.store(j, quad, tiles.of[0]);
          second.store(j, quad, tiles.of[1]);
        });
  }

  void right_products(const CsrPair& b, const DenseMatrix& edge, const DenseMatrix& neighbour,
                      Index width, const GainTerms& terms,
                      const DenseMatrix& gains) const override {
    const CsrPairView<Real, Space> graphs(b);
    const Matrix first(edge);
    const Matrix second(neighbour);
    const GainView<Real, Space> gain(terms);
    const Matrix target(gains);
    transpose_tiles<Real, 1, Space>(
        "right_products", Bands(edge.rows(), edge.cols(), width),
        KOKKOS_LAMBDA(Index j, Index quad) {
          return One{{gain.combine(graphs.gather(j, [&](Index k) {
            return Two{{first.load(k, quad), second.load(k, quad)}};
          }))}};
        },
        KOKKOS_LAMBDA(Index i, Index quad, const One& tile) {
          target.store(i, quad, gain.finish(i, quad, tile.of[0]));
        });
  }

  void assemble(const DenseMatrix& edge, const DenseMatrix& neighbour, const GainTerms& terms,
                const DenseMatrix& gains) const override {
    const Matrix first(edge);
    const Matrix second(neighbour);
    const GainView<Real, Space> gain(terms);
    map_quads<Real, Space>(
        "assemble", gains, KOKKOS_LAMBDA(Index i, Index quad) {
          return gain.finish(i, quad,
                             gain.combine(Two{{first.load(i, quad), second.load(i, quad)}}));
        });
  }
};

}  // namespace fastalign::portable
