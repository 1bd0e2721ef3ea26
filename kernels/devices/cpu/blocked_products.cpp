#include "kernels/devices/cpu/backend.hpp"

#include "kernels/devices/cpu/plain_rows.hpp"
#include "kernels/devices/cpu/strips.hpp"

namespace fastalign::cpu {
namespace {

template <class Real>
class BlockedProduct final : public SparseProduct {
 public:
  BlockedProduct(const SparseMatrix& a, int block_width, Workspace& workspace)
      : matrix_(a), block_width_(block_width), workspace_(workspace) {}

  void apply(const DenseMatrix& x, const DenseMatrix& out) override {
    const Index padded = round_up(x.cols(), kLanes);
    if (padded >= Offset{2} * thread_count() * block_width_) {
      for_each_panel<Real>("spmm", x, block_width_, workspace_,
                           [&](int worker, const Panel& panel, Index column, Real* tile) {
                             const Index own = share_of(matrix_.rows, worker, kLanes).begin;
                             multiply(panel, {own, matrix_.rows}, column, tile, out);
                             multiply(panel, {0, own}, column, tile, out);
                           });
      return;
    }
    // There are too few column blocks to give each worker its own, so the workers divide the rows
    // instead. Such a narrow matrix is read in place, without being copied into blocks.
    const WorkerScratch<Real> scratch(workspace_, 0);
    on_each_worker("spmm_narrow", [&](int worker) {
      for (Index column = 0; column < padded; column += block_width_) {
        const Panel panel{x.values(0, column), std::min(block_width_, padded - column), x.stride()};
        multiply(panel, share_of(matrix_.rows, worker), column, scratch.tile(worker), out);
      }
      Tiles<Real>::best().fence();
    });
  }

 private:
  void multiply(const Panel& panel, Range rows, Index column, Real* tile,
                const DenseMatrix& out) const {
    const Gather<Real>& gather = Gather<Real>::best();
    const Tiles<Real>& tiles = Tiles<Real>::best();
    const bool whole_lines = panel.width * bytes_of(out.element()) % kCacheLine == 0;
    for (Index row = rows.begin; row < rows.end; row += kLanes) {
      const Range block{row, std::min(row + kLanes, rows.end)};
      gather.one(matrix_, block, panel, tile);
      tiles.unpack(tile, block, column, panel.width, out,
                   whole_lines ? Stores::streaming : Stores::cached);
    }
  }

  GatherMatrix<Real, 1> matrix_;
  int block_width_;
  Workspace& workspace_;
};

/// Receives the rows of a product, adds the matrix `addend` if there is one, and writes them to
/// `out`. It rescales the values, since each fixed-point matrix has its own scale factor.
template <class Real>
class SumSink final : public RowSink<Real> {
 public:
  SumSink(double unit, const DenseMatrix* addend, const DenseMatrix& out)
      : scale_(static_cast<Real>(unit / out.unit())), addend_(addend), out_(out) {}

  void take(int /*worker*/, Index row, Range columns, Real* values) const override {
    const bool adds = addend_ != nullptr;
    // Prefetch the same columns of the next row, which the hardware would start on too late.
    if (const Index next = row + 1; next < out_.rows()) {
      const std::size_t bytes = (columns.end - columns.begin) * bytes_of(out_.element());
      if (adds) prefetch(addend_->address(next, columns.begin), bytes);
      prefetch(out_.address(next, columns.begin), bytes);
    }
    rows_.add(adds ? static_cast<Real>(addend_->unit() / out_.unit()) : 0,
              adds ? addend_->values(row, columns.begin) : Values{values, kElementOf<Real>}, scale_,
              values, columns.end - columns.begin, out_.values(row, columns.begin));
  }

 private:
  const PlainRows<Real>& rows_ = PlainRows<Real>::best();
  Real scale_;
  const DenseMatrix* addend_;
  const DenseMatrix& out_;
};

/// Returns a bound on max(A X) / max(X) for X ≥ 0, with a margin for rounding. Returns 0 if A X
/// could be negative.
double growth_under(const SparseMatrix& a) {
  constexpr double kMargin = 1.01;
  if (has_negative(a)) return 0;
  double largest = 0;
  for (const double sum : row_sums(a)) largest = std::max(largest, sum);
  return kMargin * largest;
}

template <class Real>
class BlockedTwoSidedProduct final : public TwoSidedProduct {
 public:
  BlockedTwoSidedProduct(const SparseMatrix& a, const SparseMatrix& b,
                         const Configuration& configuration, Workspace& workspace)
      : left_(a),
        right_(b),
        growth_(growth_under(a)),
        damps_rounding_(growth_ > 0 && growth_ * growth_under(b) <= 0.25 && !has_negative(b)),
        tuning_(configuration.tuning),
        workspace_(workspace),
        strips_(workspace, a.rows, b.rows, configuration) {}

  void apply(const DenseMatrix& x, const DenseMatrix* addend, const DenseMatrix& out) override {
    const Gather<Real>& gather = Gather<Real>::best();
    const int height = tuning_.strip_height;
    // The intermediate A x is stored in 16 bits where that is accurate enough. Two of its rows then
    // share one row of 32-bit words, and the transpose needs at least 8 rows of words.
    const bool is_narrow = x.element() == Element::fixed16 && damps_rounding_ && height >= 16;
    const int lanes = is_narrow ? height / 2 : height;
    strips_.multiply<Real>(
        "left_product", x, lanes, workspace_, [&](const Panel& panel, Range rows, Real* block) {
          gather.one(left_, rows, panel, block);
          if (!is_narrow) return;
          Tiles<Real>::best().pack_rows(block, height, panel.width, static_cast<Real>(1 / growth_));
        });
    strips_.sweep<Real>(
        "right_product", lanes, is_narrow ? Element::fixed16 : kElementOf<Real>, workspace_,
        [&](const Panel& strip, Range columns, Real* block) {
          gather.one(right_, columns, strip, block);
        },
        SumSink<Real>(x.unit() * (is_narrow ? growth_ : 1), addend, out));
  }

 private:
  GatherMatrix<Real, 1> left_;
  GatherMatrix<Real, 1> right_;
  double growth_;
  /// True if the intermediate A x of the product A x Bᵀ may be rounded to 16 bits. A and B must be
  /// non-negative, with row sums so small that this changes the result by at most an eighth of the
  /// step between x's fixed-point values.
  bool damps_rounding_;
  Tuning tuning_;
  Workspace& workspace_;
  Strips strips_;
};

}  // namespace

std::unique_ptr<SparseProduct> Backend::blocked_product(const SparseMatrix& a,
                                                        const Configuration& configuration,
                                                        Workspace& workspace) {
  return with_real(configuration.precision, [&](auto real) -> std::unique_ptr<SparseProduct> {
    return std::make_unique<BlockedProduct<decltype(real)>>(a, configuration.tuning.block_width,
                                                            workspace);
  });
}

std::unique_ptr<TwoSidedProduct> Backend::blocked_two_sided(const SparseMatrix& a,
                                                            const SparseMatrix& b,
                                                            const Configuration& configuration,
                                                            Workspace& workspace) {
  return with_real(configuration.precision, [&](auto real) -> std::unique_ptr<TwoSidedProduct> {
    return std::make_unique<BlockedTwoSidedProduct<decltype(real)>>(a, b, configuration, workspace);
  });
}

Work Backend::blocked_two_sided_work(const Shape& shape, const Configuration& configuration,
                                     int threads) const {
  const std::size_t real = bytes_of(real_element(configuration.precision));
  const std::size_t stored = bytes_of(plan_element(configuration.precision));
  const int block_width = configuration.tuning.block_width;
  const std::size_t memory = Strips::footprint(shape.rows, shape.cols, configuration, threads) +
                             threads * WorkerScratch<double>::footprint(
                                           real * std::max(shape.rows, shape.cols) * block_width);
  return {shape.entries() * static_cast<double>(2 * stored + 2 * real),
          2 * (shape.left_multiplications() + shape.right_multiplications()),
          static_cast<double>(memory)};
}

}  // namespace fastalign::cpu
