#include <fastalign/kernels/cpu/plain_rows.hpp>
#include <fastalign/kernels/passes/passes.hpp>
#include <fastalign/kernels/portable/kokkos/run_pass.hpp>

#include <algorithm>

namespace fastalign {
namespace {

using namespace portable;

struct Fill {
  template <class Real>
  static void on_cpu(double value, const DenseMatrix& out) {
    with_element(out.element(), [&](auto entry) {
      DenseMatrix(Block(Block(), reinterpret_cast<std::byte*>(&entry)), 1, 1, out.element(),
                  out.unit())
          .set(0, 0, value);
      for_each_row("fill", out.rows(), [&](Index i, int) {
        std::fill_n(out.row<decltype(entry)>(i), out.stride(), entry);
      });
    });
  }

  template <class Real, class Space>
  static void on_device(double value, const DenseMatrix& out) {
    const auto entry = static_cast<Real>(value);
    map_quads<Real, Space>(
        "fill", out, KOKKOS_LAMBDA(Index, Index) {
          return Quad<Real>{{entry, entry, entry, entry}};
        });
  }
};

struct Add {
  template <class Real>
  static void on_cpu(double a, const DenseMatrix& x, double b, const DenseMatrix& y,
                     const DenseMatrix& out) {
    const auto& rows = cpu::PlainRows<Real>::best();
    for_each_row("add", out.rows(), [&](Index i, int) {
      rows.add(static_cast<Real>(a * x.unit() / out.unit()), x.values(i),
               static_cast<Real>(b / out.unit()), y.row<Real>(i), out.cols(), out.values(i));
    });
  }

  template <class Real, class Space>
  static void on_device(double a, const DenseMatrix& x, double b, const DenseMatrix& y,
                        const DenseMatrix& out) {
    const MatrixView<Real, Space> first(x);
    const MatrixView<Real, Space> second(y);
    const auto first_weight = static_cast<Real>(a);
    const auto second_weight = static_cast<Real>(b);
    map_quads<Real, Space>(
        "add", out, KOKKOS_LAMBDA(Index i, Index quad) {
          Quad<Real> sum = scaled(first_weight, first.load(i, quad));
          const Quad<Real> other = second.load(i, quad);
          for (int q = 0; q < kQuad; ++q) sum[q] += second_weight * other[q];
          return sum;
        });
  }
};

struct Log {
  template <class Real, class Space>
  static void on_device(const DenseMatrix& x, double floor, const DenseMatrix& out) {
    const MatrixView<Real, Space> source(x);
    const auto least = static_cast<Real>(floor);
    map_quads<Real, Space>(
        "log", out, KOKKOS_LAMBDA(Index i, Index quad) {
          Quad<Real> values = source.load(i, quad);
          for (int q = 0; q < kQuad; ++q) values[q] = std::log(values[q] + least);
          return values;
        });
  }
};

}  // namespace

void DenseMatrix::fill(double value) const { run_pass<Fill>(*this, value, *this); }

void add(double a, const DenseMatrix& x, double b, const DenseMatrix& y, const DenseMatrix& out) {
  run_pass<Add>(y, a, x, b, y, out);
}

void portable::log_of(const DenseMatrix& x, double floor, const DenseMatrix& out) {
  run_on_device<Log>(out, x, floor, out);
}

}  // namespace fastalign
