#include "kernels/devices/portable/kokkos/run_pass.hpp"
#include "kernels/devices/portable/kokkos/strip_products.hpp"
#include "kernels/operations/transport.hpp"

namespace fastalign::portable {
namespace {

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION Real log_of_mass(Real mass) {
  return fast_log(mass + static_cast<Real>(TransportCost::kLogFloor));
}

/// Computes the edge and neighbourhood terms of the gain, −cost/ε, from the two sparse products.
/// The formula does not depend on an entry's position, so it can be applied before a transpose.
template <class Real, class Target>
struct ProductGains {
  using Reals = PackOf<Real, Target>;

  explicit ProductGains(const GainTerms& terms)
      : edge_weight(static_cast<Real>(terms.edge_weight)),
        neighbour_weight(static_cast<Real>(terms.neighbour_weight)) {}

  KOKKOS_FORCEINLINE_FUNCTION Reals of(const Reals& edge, const Reals& neighbour) const {
    return Reals::of([&](int q) {
      return edge_weight * edge[q] + neighbour_weight * log_of_mass(neighbour[q]);
    });
  }

  template <class Product>
  KOKKOS_FORCEINLINE_FUNCTION Reals operator()(const Product& product, int /*m*/) const {
    return of(product(0), product(1));
  }

  Real edge_weight;
  Real neighbour_weight;
};

/// Adds the terms of −cost/ε that are looked up by row and column: the constant part of the cost,
/// the proximal term, the cost reduction for anchor pairs, and the row's Sinkhorn dual variable.
template <class Plan, class Target>
class PlacedGains {
 public:
  using Real = RealOf<Plan>;
  using Reals = PackOf<Plan, Target>;

  explicit PlacedGains(const GainTerms& terms)
      : fixed_(terms.fixed),
        plan_(terms.plan),
        discounted_(view_of<const Index, Target>(terms.discounted)),
        shifts_(view_of<const Real, Target>(terms.shifts)),
        fixed_weight_(static_cast<Real>(terms.fixed_weight)),
        discount_(static_cast<Real>(terms.discount)),
        plan_weight_(static_cast<Real>(terms.plan_weight)) {}

  KOKKOS_FORCEINLINE_FUNCTION Reals added_to(const Reals& gains, Index i, Index p) const {
    return added_to(gains, i, p, plan_.load(i, p));
  }

  KOKKOS_FORCEINLINE_FUNCTION Reals added_to(const Reals& gains, Index i, Index p,
                                             const Reals& plan) const {
    const Reals fixed = fixed_.load(i, p);
    const Index discounted = discounted_(i) - p * Target::kPack;
    const Real shift = shifts_(i);
    const Real discount = discount_;
    return Reals::of([&](int q) {
      return gains[q] + (q == discounted ? discount : 0) + plan_weight_ * log_of_mass(plan[q]) +
             fixed_weight_ * fixed[q] + shift;
    });
  }

  KOKKOS_FORCEINLINE_FUNCTION void prefetch(Index i, Index p) const {
    fixed_.prefetch(i, p);
    plan_.prefetch(i, p);
  }

 private:
  MatrixView<CostOf<Plan>, Target> fixed_;
  MatrixView<Plan, Target> plan_;
  Entries<const Index, Target> discounted_;
  Entries<const Real, Target> shifts_;
  Real fixed_weight_;
  Real discount_;
  Real plan_weight_;
};

struct LeftProducts {
  template <class Plan, class Target>
  static void on_device(const Csr& pair, const DenseMatrix& plan, const Tuning& tuning,
                        const Strips& left) {
    with_loads<Target>(tuning.loads_in_flight, [&](auto loads) {
      gather_into_strips<Plan, Plan, Target, 2, decltype(loads)::value>("left_products", pair, plan,
                                                                        tuning.block_width, left);
    });
  }
};

struct RightProducts {
  template <class Plan, class Target>
  static void on_device(const Csr& pair, const Strips& left, Range rows, const Tuning& tuning,
                        const GainTerms& terms, const DenseMatrix& gains) {
    with_loads<Target>(tuning.loads_in_flight, [&](auto loads) {
      launch<Plan, Target, decltype(loads)::value>(pair, left, rows, tuning.strip_height, terms,
                                                   gains);
    });
  }

  template <class Plan, class Target, int Loads>
  static void launch(const Csr& pair, const Strips& left, Range rows, Index width,
                     const GainTerms& terms, const DenseMatrix& gains) {
    using Real = RealOf<Plan>;
    using Reals = PackOf<Plan, Target>;
    using Source = StripsView<Plan, Target, 2>;
    const PlacedGains<Plan, Target> rest(terms);
    const MatrixView<Real, Target> target(gains);
    const Index last = Reals::covering(gains.cols()) - 1;
    gather_transposed<1>(
        "right_products", Gather<Real, Target, 2, Source, Loads>(pair, Source(left), rows, width),
        ProductGains<Real, Target>(terms), KOKKOS_LAMBDA(int, Index i, Index p, const Reals& part) {
          const Index next_tile = smaller(p + kTile / Target::kPack, last);
          rest.prefetch(i, next_tile);
          target.stream(i, p, rest.added_to(part, i, p), i, next_tile);
        });
  }
};

struct AssembleGains {
  template <class Plan, class Target>
  static void on_device(const DenseMatrix& edge, const DenseMatrix& neighbour,
                        const GainTerms& terms, const DenseMatrix& gains) {
    using Real = RealOf<Plan>;
    const MatrixView<Real, Target> first(edge);
    const MatrixView<Real, Target> second(neighbour);
    const ProductGains<Real, Target> part(terms);
    const PlacedGains<Plan, Target> rest(terms);
    map_packs<Real, Target>(
        "assemble", gains, KOKKOS_LAMBDA(Index i, Index p) {
          return rest.added_to(part.of(first.load(i, p), second.load(i, p)), i, p);
        });
  }
};

struct AssembleUniformGains {
  template <class Plan, class Target>
  static void on_device(const UniformProducts& products, const GainTerms& terms,
                        const DenseMatrix& gains) {
    using Real = RealOf<Plan>;
    using Reals = PackOf<Plan, Target>;
    const VectorView<Real, Target> edge_left(products.edge_left);
    const VectorView<Real, Target> edge_right(products.edge_right);
    const VectorView<Real, Target> neighbour_left(products.neighbour_left);
    const VectorView<Real, Target> neighbour_right(products.neighbour_right);
    const auto mass = static_cast<Real>(products.mass);
    const ProductGains<Real, Target> part(terms);
    const PlacedGains<Plan, Target> rest(terms);
    map_packs<Real, Target>(
        "assemble_uniform", gains, KOKKOS_LAMBDA(Index i, Index p) {
          const auto outer = [&](Real left, const Reals& right) {
            return Reals::of([&](int q) { return mass * left * right[q]; });
          };
          return rest.added_to(part.of(outer(edge_left(i), edge_right.load(p)),
                                       outer(neighbour_left(i), neighbour_right.load(p))),
                               i, p, Reals::all(mass));
        });
  }
};

}  // namespace

void left_products(const Csr& pair, const DenseMatrix& plan, const Tuning& tuning,
                   const Strips& left) {
  run_on_device<LeftProducts, Stores::plans>(plan, pair, plan, tuning, left);
}

void right_products(const Csr& pair, const Strips& left, Range rows, const Tuning& tuning,
                    const GainTerms& terms, const DenseMatrix& gains) {
  run_on_device<RightProducts, Stores::plans>(terms.plan, pair, left, rows, tuning, terms, gains);
}

void assemble_gains(const DenseMatrix& edge, const DenseMatrix& neighbour, const GainTerms& terms,
                    const DenseMatrix& gains) {
  run_on_device<AssembleGains, Stores::plans>(terms.plan, edge, neighbour, terms, gains);
}

void assemble_uniform_gains(const UniformProducts& products, const GainTerms& terms,
                            const DenseMatrix& gains) {
  run_on_device<AssembleUniformGains, Stores::plans>(terms.plan, products, terms, gains);
}

}  // namespace fastalign::portable
