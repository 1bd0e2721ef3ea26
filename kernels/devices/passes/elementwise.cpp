#include "kernels/devices/cpu/plain_rows.hpp"
#include "kernels/devices/portable/kernels.hpp"
#include "kernels/devices/portable/kokkos/run_pass.hpp"
#include "kernels/operations/passes.hpp"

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

  template <class Stored, class Target>
  static void on_device(double value, const DenseMatrix& out) {
    const auto entry = static_cast<RealOf<Stored>>(value);
    map_packs<Stored, Target>(
        "fill", out, KOKKOS_LAMBDA(Index, Index) { return PackOf<Stored, Target>::all(entry); });
  }
};

template <class First, class Out, class Target>
void launch_add(double a, const DenseMatrix& x, double b, const DenseMatrix& y,
                const DenseMatrix& out) {
  using Real = RealOf<Out>;
  using Reals = PackOf<Out, Target>;
  const MatrixView<First, Target> first(x);
  const MatrixView<Real, Target> second(y);
  const auto first_weight = static_cast<Real>(a);
  const auto second_weight = static_cast<Real>(b);
  map_packs<Out, Target>(
      "add", out, KOKKOS_LAMBDA(Index i, Index p) {
        const Reals one = first.load(i, p);
        const Reals other = second.load(i, p);
        return Reals::of([&](int q) { return first_weight * one[q] + second_weight * other[q]; });
      });
}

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

  template <class Out, class Target>
  static void on_device(double a, const DenseMatrix& x, double b, const DenseMatrix& y,
                        const DenseMatrix& out) {
    with_stored<RealOf<Out>>(x.element(), [&](auto first) {
      launch_add<decltype(first), Out, Target>(a, x, b, y, out);
    });
  }
};

struct Log {
  template <class Stored, class Target>
  static void on_device(const DenseMatrix& x, double floor, const DenseMatrix& out) {
    using Reals = PackOf<Stored, Target>;
    const MatrixView<Stored, Target> source(x);
    const auto least = static_cast<RealOf<Stored>>(floor);
    map_packs<RealOf<Stored>, Target>(
        "log", out, KOKKOS_LAMBDA(Index i, Index p) {
          const Reals values = source.load(i, p);
          return Reals::of([&](int q) { return fast_log(values[q] + least); });
        });
  }
};

}  // namespace

void DenseMatrix::fill(double value) const { run_pass<Fill>(*this, value, *this); }

void add(double a, const DenseMatrix& x, double b, const DenseMatrix& y, const DenseMatrix& out) {
  run_pass<Add>(out, a, x, b, y, out);
}

void portable::log_of(const DenseMatrix& x, double floor, const DenseMatrix& out) {
  run_on_device<Log, Stores::plans>(x, x, floor, out);
}

}  // namespace fastalign
