#include <fastalign/kernels/cpu/plain_rows.hpp>
#include <fastalign/kernels/passes/passes.hpp>
#include <fastalign/kernels/portable/kokkos/run_pass.hpp>

namespace fastalign {
namespace {

using namespace portable;

/// out = weight exp(−x), plus the addend if there is one.
template <class Real, class Space>
void launch_add_exp(double weight, const DenseMatrix& x, const DenseMatrix* addend,
                    const DenseMatrix& out) {
  const MatrixView<Real, Space> source(x);
  const bool adding = addend != nullptr;
  const MatrixView<Real, Space> extra(adding ? *addend : x);
  const auto factor = static_cast<Real>(weight);
  map_quads<Real, Space>(
      "add_exp", out, KOKKOS_LAMBDA(Index i, Index quad) {
        Quad<Real> sum = adding ? extra.load(i, quad) : Quad<Real>{};
        const Quad<Real> values = source.load(i, quad);
        for (int q = 0; q < kQuad; ++q) sum[q] += factor * std::exp(-values[q]);
        return sum;
      });
}

/// The running sum takes the place of the first product.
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

  template <class Real, class Space>
  static void on_device(const std::vector<double>& weights,
                        const std::vector<DenseMatrix>& products, const DenseMatrix& out) {
    const DenseMatrix sum = products.front().slab(0, out.rows());
    for (std::size_t t = 0; t < weights.size(); ++t) {
      launch_add_exp<Real, Space>(weights[t], products[t], t == 0 ? nullptr : &sum,
                                  t + 1 == weights.size() ? out : sum);
    }
  }
};

}  // namespace

void sum_exponentials(const std::vector<double>& weights, const std::vector<DenseMatrix>& products,
                      const DenseMatrix& out) {
  run_pass<Exponentials>(out, weights, products, out);
}

}  // namespace fastalign
