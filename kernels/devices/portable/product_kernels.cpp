#include "kernels/devices/portable/kokkos/run_pass.hpp"
#include "kernels/devices/portable/kokkos/strip_products.hpp"

namespace fastalign::portable {
namespace {

/// Computes A x, and calls sink(i, p, pack) with the p-th pack of adjacent entries of each row i.
template <class Stored, class Target, class Sink>
void gather_rows(const Csr& a, const DenseMatrix& x, Index width, const Sink& sink) {
  using Source = MatrixSource<Stored, Target>;
  using Product = Gather<RealOf<Stored>, Target, 1, Source>;
  using Scratch = typename Product::Scratch;
  const Product gather(a, Source{MatrixView<Stored, Target>(x)}, {0, x.cols()}, width);
  Target::template launch<Scratch::kBytes>(
      "spmm", gather.teams(), KOKKOS_LAMBDA(const Team<Target>& team) {
        const Scratch scratch(team);
        gather.for_each_tile(team, scratch, [&](const Patch& patch) {
          Scratch::for_each_pack(team, patch.rows, patch.cols, [&](int r, int p) {
            sink(patch.first_row + r, patch.first_column / Target::kPack + p,
                 gather.sum(team, scratch, patch, 0, r, p));
          });
        });
      });
}

struct Spmm {
  template <class Stored, class Target>
  static void on_device(const Csr& a, const DenseMatrix& x, Index width, const DenseMatrix& out) {
    using Reals = PackOf<Stored, Target>;
    const MatrixView<Stored, Target> target(out);
    gather_rows<Stored, Target>(
        a, x, width,
        KOKKOS_LAMBDA(Index i, Index p, const Reals& sums) { target.store(i, p, sums); });
  }
};

struct SpmmAndAdd {
  template <class Real, class Target>
  static void on_device(double weight, const Csr& a, const DenseMatrix& x, double kept,
                        const DenseMatrix& out) {
    using Reals = PackOf<Real, Target>;
    const MatrixView<Real, Target> target(out);
    const Index last = out.rows() - 1;
    const auto of_sum = static_cast<Real>(weight);
    const auto of_old = static_cast<Real>(kept);
    gather_rows<Real, Target>(
        a, x, kTile, KOKKOS_LAMBDA(Index i, Index p, const Reals& sums) {
          target.prefetch(smaller(i + kTile, last), p);
          const Reals old = target.load(i, p);
          target.store(i, p, Reals::of([&](int q) { return of_sum * sums[q] + of_old * old[q]; }));
        });
  }
};

struct LeftSpmm {
  template <class Stored, class Target>
  static void on_device(const Csr& a, const DenseMatrix& x, Index width, const Strips& left) {
    gather_into_strips<Stored, RealOf<Stored>, Target, 1>("left_spmm", a, x, width, left);
  }
};

struct RightSpmm {
  template <class Stored, class Target>
  static void on_device(const Csr& b, const Strips& left, Index width, const DenseMatrix* addend,
                        const DenseMatrix& out) {
    using Reals = PackOf<Stored, Target>;
    using Source = StripsView<RealOf<Stored>, Target, 1>;
    const MatrixView<Stored, Target> target(out);
    const bool adding = addend != nullptr;
    const MatrixView<Stored, Target> extra(adding ? *addend : out);
    const Index last = Reals::covering(out.cols()) - 1;
    gather_transposed<1>(
        "right_spmm",
        Gather<RealOf<Stored>, Target, 1, Source>(b, Source(left), {0, out.rows()}, width),
        Unmerged(), KOKKOS_LAMBDA(int, Index i, Index p, const Reals& sums) {
          const Index next_tile = smaller(p + kTile / Target::kPack, last);
          target.prefetch(i, next_tile);
          if (!adding) return target.store(i, p, sums);
          extra.prefetch(i, next_tile);
          const Reals more = extra.load(i, p);
          target.store(i, p, Reals::of([&](int q) { return sums[q] + more[q]; }));
        });
  }
};

}  // namespace

Index row_grain(Device device) {
  if (GpuTeams::serve(device)) return GpuTeams::kRowGrain;
  return HostTeams::kRowGrain;
}

void multiply(const Csr& a, const DenseMatrix& x, Index width, const DenseMatrix& out) {
  run_on_device<Spmm>(x, a, x, width, out);
}

void multiply_and_add(double weight, const Csr& a, const DenseMatrix& x, double kept,
                      const DenseMatrix& out) {
  run_on_device<SpmmAndAdd, Stores::reals>(x, weight, a, x, kept, out);
}

void multiply_left(const Csr& a, const DenseMatrix& x, Index width, const Strips& left) {
  run_on_device<LeftSpmm>(x, a, x, width, left);
}

void multiply_right(const Csr& b, const Strips& left, Index width, const DenseMatrix* addend,
                    const DenseMatrix& out) {
  run_on_device<RightSpmm>(out, b, left, width, addend, out);
}

}  // namespace fastalign::portable
