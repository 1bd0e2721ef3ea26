#include "kernels/devices/library/mkl.hpp"
#include "kernels/operations/backend.hpp"
#include "kernels/operations/passes.hpp"
#include "kernels/registry/cases.hpp"
#include "kernels/runtime/runtime.hpp"

#include <algorithm>
#include <cmath>

namespace fastalign::registry {
namespace {

enum class Source { configuration, mkl };

/// Multiplies graph 1's row-normalised adjacency matrix, or a given sparse matrix, by a dense X.
template <Source From>
class SparseProductCase final : public KernelCase {
 public:
  SparseProductCase(const Workload& workload, const Configuration& configuration)
      : is_any_matrix_(workload.is_any_matrix),
        a_(is_any_matrix_ ? workload.graph1 : row_normalized(workload.graph1)),
        x_("x", a_.cols, operand_width(workload), plan_element(configuration.precision), 1,
           configuration.device),
        out_("out", a_.rows, x_.cols(), x_.element(), 1, x_.device()),
        product_(From == Source::mkl ? library::make_mkl_product(a_, x_.cols(), x_.element())
                                     : make_sparse_product(a_, configuration, workspace_)) {
    fill_with_noise(x_, 0.1, 1, 0);
  }

  static Work work(const Workload& workload, const Configuration& configuration) {
    const SparseMatrix& a = workload.graph1;
    const Index width = operand_width(workload);
    const Element element = plan_element(configuration.precision);
    // sparse_product_work() assumes that the sparse matrix is square. This corrects its estimate
    // for a rectangular one, whose dense operand has a.cols rows and not a.rows.
    const double taller = static_cast<double>(a.cols) - a.rows;
    const double size = static_cast<double>(bytes_of(element));
    Work extra{taller * width * size, 0,
               bytes_in(a.rows, width, element) + bytes_in(a.cols, width, element)};
    if (configuration.products == Products::dense) {
      extra =
          extra + Work{taller * a.rows * size, 2 * taller * a.rows * width, taller * a.rows * size};
    }
    return sparse_product_work(a.rows, a.nonzeros(), width, configuration) + extra;
  }

  void run() override { product_->apply(x_, out_); }

  std::string check() override {
    spoil(out_);
    run();
    const auto expected = [&](Index i) { return reference::product_row(a_, x_, i); };
    const double rounding = rounding_of(out_.element());
    if (!is_any_matrix_) return compare_matrix(out_, expected, {rounding});
    for (const Index i : rows_to_check(out_.rows())) {
      // Terms of both signs cancel, so the error is relative to the sum of their magnitudes. The
      // entries of X are at most 1, and each term may be flushed to zero if it is denormal in f32.
      double sizes = 0;
      for (Offset k = a_.offsets[i]; k < a_.offsets[i + 1]; ++k) sizes += std::abs(a_.values[k]);
      const auto terms = static_cast<double>(a_.row_length(i));
      const double allowed = rounding * sizes * std::max(1.0, terms / kShortSum) + terms * kFlushed;
      const auto actual = [&](Index row) { return reference::row_of(out_, row); };
      if (std::string fault = compare_rows({i}, actual, expected, {0, allowed}); !fault.empty())
        return fault;
    }
    return {};
  }

 private:
  static constexpr double kShortSum = 1000;
  static constexpr double kFlushed = 2e-38;

  static Index operand_width(const Workload& workload) {
    return width_of(workload, workload.is_any_matrix ? workload.graph1.cols : workload.graph2.rows);
  }

  Workspace workspace_;
  bool is_any_matrix_;
  SparseMatrix a_;
  DenseMatrix x_;
  DenseMatrix out_;
  std::unique_ptr<SparseProduct> product_;
};

/// Computes X + P1 X P2ᵀ for the row-normalised adjacency matrices P1 and P2, as in the propagation
/// of the node cost.
class TwoSidedCase final : public KernelCase {
 public:
  TwoSidedCase(const Workload& workload, const Configuration& configuration)
      : a_(row_normalized(workload.graph1)),
        b_(row_normalized(workload.graph2)),
        x_("x", a_.rows, b_.rows, cost_element(configuration), kUnit, configuration.device),
        out_("out", a_.rows, b_.rows, x_.element(), kUnit, x_.device()),
        product_(make_two_sided_product(a_, b_, configuration, workspace_)) {
    fill_with_noise(x_, 0.1, 1, 0);
  }

  static Work work(const Workload& workload, const Configuration& configuration) {
    const Shape shape = shape_between(workload.graph1, workload.graph2);
    const double matrix = bytes_in(shape.rows, shape.cols, cost_element(configuration));
    return two_sided_product_work(shape, configuration, default_thread_count()) +
           Work{matrix, shape.entries(), 2 * matrix};
  }

  void run() override { product_->apply(x_, &x_, out_); }

  std::string check() override {
    spoil(out_);
    run();
    const auto expected = [&](Index i) {
      reference::Row row = reference::two_sided_row(a_, x_, b_, i);
      const reference::Row addend = reference::row_of(x_, i);
      for (Index j = 0; j < x_.cols(); ++j) row[j] += addend[j];
      return row;
    };
    return compare_matrix(out_, expected,
                          out_.element() == Element::fixed16
                              ? Tolerance{0, kUnit}
                              : Tolerance{rounding_of(out_.element())});
  }

 private:
  static constexpr double kUnit = 2 / Fixed16::kLargest;

  Workspace workspace_;
  SparseMatrix a_;
  SparseMatrix b_;
  DenseMatrix x_;
  DenseMatrix out_;
  std::unique_ptr<TwoSidedProduct> product_;
};

/// Computes Xᵀ, in the type used for arithmetic.
class TransposeCase final : public KernelCase {
 public:
  TransposeCase(const Workload& workload, const Configuration& configuration)
      : x_("x", workload.graph1.rows, workload.graph2.rows, real_element(configuration.precision),
           1, configuration.device),
        out_("out", x_.cols(), x_.rows(), x_.element(), 1, x_.device()) {
    fill_with_noise(x_, 0.1, 1, 0);
  }

  static Work work(const Workload& workload, const Configuration& configuration) {
    const Shape shape = shape_between(workload.graph1, workload.graph2);
    const Element real = real_element(configuration.precision);
    return {2 * shape.entries() * static_cast<double>(bytes_of(real)), 0,
            bytes_in(shape.rows, shape.cols, real) + bytes_in(shape.cols, shape.rows, real)};
  }

  void run() override { transpose(x_, out_); }

  std::string check() override {
    spoil(out_);
    run();
    const DenseMatrix x = x_.for_host();
    const auto column = [&](Index j) {
      reference::Row entries(x.rows());
      for (Index i = 0; i < x.rows(); ++i) entries[i] = x.at(i, j);
      return entries;
    };
    return compare_matrix(out_, column, {});
  }

 private:
  DenseMatrix x_;
  DenseMatrix out_;
};

}  // namespace

std::vector<KernelEntry> product_entries() {
  KernelEntry mkl = entry_for<SparseProductCase<Source::mkl>>("spmm_mkl", kWidth);
  mkl.why_unavailable = [](const Configuration& configuration) -> std::string {
    if (capabilities_of(configuration.device).team_kernels)
      return "MKL's product is for the cpu device";
    return configuration.precision == Precision::mixed ? "MKL has no 16-bit sparse product"
                                                       : library::why_mkl_unavailable();
  };
  KernelEntry spmm =
      entry_for<SparseProductCase<Source::configuration>>("spmm", kProducts | kWidth | kTuning);
  spmm.takes_any_matrix = mkl.takes_any_matrix = true;
  return {spmm, mkl, entry_for<TwoSidedCase>("two_sided", kProducts | kTuning),
          entry_for<TransposeCase>("transpose", kNoAxes)};
}

}  // namespace fastalign::registry
