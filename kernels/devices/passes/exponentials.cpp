#include "kernels/devices/cpu/plain_rows.hpp"
#include "kernels/devices/portable/kokkos/run_pass.hpp"
#include "kernels/operations/passes.hpp"

namespace fastalign {
namespace {

using namespace portable;

/// Computes out = weight × exp(−x), entry by entry, plus `addend` if that is not null.
template <class Out, class Target>
void launch_add_exp(double weight, const DenseMatrix& x, const DenseMatrix* addend,
                    const DenseMatrix& out) {
  using Real = RealOf<Out>;
  using Reals = PackOf<Out, Target>;
  const MatrixView<Real, Target> source(x);
  const bool adding = addend != nullptr;
  const MatrixView<Real, Target> extra(adding ? *addend : x);
  const auto factor = static_cast<Real>(weight);
  map_packs<Out, Target>(
      "add_exp", out, KOKKOS_LAMBDA(Index i, Index p) {
        const Reals sum = adding ? extra.load(i, p) : Reals::all(0);
        const Reals values = source.load(i, p);
        return Reals::of([&](int q) { return sum[q] + factor * fast_exp(-values[q]); });
      });
}

/// Implements sum_exponentials(). The running sum overwrites the first input matrix.
struct Exponentials {
  template <class Real>
  static void on_cpu(const std::vector<double>& weights, const std::vector<DenseMatrix>& products,
                     const DenseMatrix& out) {
    const auto& loops = cpu::PlainRows<Real>::best();
    for_each_row("add_exponentials", out.rows(), [&](Index i, int) {
      const Values sum = products.front().values(i);
      for (std::size_t t = 0; t < weights.size(); ++t) {
        Real* row = products[t].row<Real>(i);
        loops.exp(-1, row, 0, nullptr, out.cols(), row);
        loops.add(t == 0 ? 0 : 1, sum, static_cast<Real>(weights[t] / out.unit()), row, out.cols(),
                  t + 1 == weights.size() ? out.values(i) : sum);
      }
    });
  }

  template <class Out, class Target>
  static void on_device(const std::vector<double>& weights,
                        const std::vector<DenseMatrix>& products, const DenseMatrix& out) {
    const DenseMatrix sum = products.front().slab(0, out.rows());
    for (std::size_t t = 0; t < weights.size(); ++t) {
      const DenseMatrix* addend = t == 0 ? nullptr : &sum;
      if (t + 1 < weights.size()) {
        launch_add_exp<RealOf<Out>, Target>(weights[t], products[t], addend, sum);
      } else {
        launch_add_exp<Out, Target>(weights[t], products[t], addend, out);
      }
    }
  }
};

}  // namespace

void sum_exponentials(const std::vector<double>& weights, const std::vector<DenseMatrix>& products,
                      const DenseMatrix& out) {
  run_pass<Exponentials>(out, weights, products, out);
}

}  // namespace fastalign
