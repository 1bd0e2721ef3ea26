#pragma once

// These kernels compute A X Bᵀ in two steps. The first writes A X as transposed blocks of rows,
// called strips. The second multiplies those by B and transposes each tile back, so no separate
// transpose pass is needed.

#include "kernels/devices/portable/kernels.hpp"
#include "kernels/devices/portable/kokkos/gather.hpp"

namespace fastalign::portable {

/// Supplies the dense operand to the SpMM loop (Gather), when all of its sparse matrices multiply
/// the same dense matrix x.
template <class Stored, class Target>
struct MatrixSource {
  KOKKOS_FORCEINLINE_FUNCTION auto load(int /*m*/, Index i, Index p) const { return x.load(i, p); }
  KOKKOS_FORCEINLINE_FUNCTION void prefetch(int m, Index i, Index p) const {
    if (m == 0) x.prefetch(i, p);
  }

  MatrixView<Stored, Target> x;
};

/// Accesses `Count` intermediate products A X that are stored as transposed blocks of rows. In each
/// method, m selects the product, j its column, and p a group of adjacent entries in that column.
template <class Stored, class Target, int Count>
class StripsView {
 public:
  using Reals = PackOf<Stored, Target>;

  explicit StripsView(const Strips& strips)
      : records_(strips.data, Strips::records(strips.rows, strips.cols), Offset{Count} * kTile),
        pitch_(DenseMatrix::stride_for(strips.cols)) {}

  KOKKOS_FORCEINLINE_FUNCTION Reals load(int m, Index j, Index p) const {
    return records_.load(record(j, p), place(m, p));
  }
  KOKKOS_FORCEINLINE_FUNCTION void stream(int m, Index j, Index p, const Reals& values,
                                          Index later_j) const {
    records_.stream(record(j, p), place(m, p), values, record(later_j, p), place(m, p));
  }
  KOKKOS_FORCEINLINE_FUNCTION void prefetch(int m, Index j, Index p) const {
    records_.prefetch(record(j, p), place(m, p));
  }

 private:
  static constexpr int kPacks = kTile / Target::kPack;

  KOKKOS_FORCEINLINE_FUNCTION Offset record(Index j, unsigned p) const {
    return p / kPacks * pitch_ + j;
  }
  KOKKOS_FORCEINLINE_FUNCTION static Index place(int m, unsigned p) {
    return m * kPacks + static_cast<Index>(p % kPacks);
  }

  MatrixView<Stored, Target> records_;
  Offset pitch_;
};

/// Runs the SpMMs that `gather` describes, and produces `Out` combinations of them, transposed.
/// merge(products, m) must compute output m from the products. sink(m, j, p, pack) then receives
/// the p-th group of adjacent entries in column j of output m.
template <int Out, class Real, class Target, int Count, class Source, int Loads, class Merge,
          class Sink>
void gather_transposed(const char* label, const Gather<Real, Target, Count, Source, Loads>& gather,
                       const Merge& merge, const Sink& sink) {
  using Scratch = Tiles<Real, Target, Count, Target::kGroups>;
  using Reals = typename Scratch::Reals;
  Target::template launch<Scratch::kBytes>(
      label, gather.teams(), KOKKOS_LAMBDA(const Team<Target>& team) {
        const Scratch scratch(team);
        gather.for_each_tile(team, scratch, [&](const Patch& patch) {
          Scratch::for_each_pack(team, Scratch::padded(patch.rows), patch.cols, [&](int r, int p) {
            const auto product = [&](int m) { return gather.sum(team, scratch, patch, m, r, p); };
            for (int m = 0; m < Out; ++m) {
              if (r < patch.rows) {
                scratch.store(m, r, p, merge(product, m));
              } else {
                scratch.store(m, r, p, Reals::all(0));
              }
            }
          });
          team.team_barrier();
          scratch.template transpose<Out>(team, patch, [&](int m, int c, int p, const Reals& pack) {
            sink(m, patch.first_column + c, patch.first_row / Target::kPack + p, pack);
          });
        });
      });
}

struct Unmerged {
  template <class Product>
  KOKKOS_FORCEINLINE_FUNCTION auto operator()(const Product& product, int m) const {
    return product(m);
  }
};

/// Computes A x for each of the `Count` matrices A in `a`, and stores the results in `strips`, as
/// transposed blocks of rows.
template <class Stored, class Kept, class Target, int Count, int Loads = Target::kMostLoads>
void gather_into_strips(const char* label, const Csr& a, const DenseMatrix& x, Index width,
                        const Strips& strips) {
  using Source = MatrixSource<Stored, Target>;
  using Reals = PackOf<Stored, Target>;
  const StripsView<Kept, Target, Count> target(strips);
  const Index last = x.cols() - 1;
  const Source source{MatrixView<Stored, Target>(x)};
  gather_transposed<Count>(
      label, Gather<RealOf<Stored>, Target, Count, Source, Loads>(a, source, {0, x.cols()}, width),
      Unmerged(), KOKKOS_LAMBDA(int m, Index j, Index p, const Reals& sums) {
        target.stream(m, j, p, sums, smaller(j + kTile, last));
      });
}

}  // namespace fastalign::portable
