#include "kernels/registry/sparse_cases.hpp"
#include "kernels/runtime/runtime.hpp"
#include "kernels/solvers/sparse/sinkhorn.hpp"

#include <cmath>
#include <functional>
#include <numeric>

namespace fastalign::registry {
namespace {

using reference::Row;

/// Returns log(1 + exp(log_excess)), without overflow.
double gain_of(double log_excess) {
  return std::max(log_excess, 0.0) + std::log1p(std::exp(-std::abs(log_excess)));
}

class GainsCase final : public KernelCase {
 public:
  GainsCase(const Workload& workload, const Configuration& configuration)
      : shape_(shape_between(workload.graph1, workload.graph2)),
        into1_(transposed(row_normalized(workload.graph1))),
        walk2_(row_normalized(workload.graph2)),
        x1_(made_up_attributes(shape_.rows, 0)),
        x2_(made_up_attributes(shape_.cols, 2)),
        first_(made_up_nodes(workload.graph1, workload, x1_)),
        second_(made_up_nodes(workload.graph2, workload, x2_)),
        partner_(shape_.rows, -1),
        plan_(made_up_plan(shape_.rows, shape_.cols, candidates_in(workload, configuration))),
        log_scales_(made_up_log_scales(shape_.cols)),
        kernel_("kernel", shape_.rows, shape_.cols, plan_.excess.width()) {
    for (Index i = 0; i < shape_.rows; i += 5) {
      const Span<RowEntry> row = plan_.excess.row(i);
      if (row.size > 0) partner_[i] = row[row.size - 1].column;
    }
  }

  static Work work(const Workload& workload, const Configuration& configuration) {
    Work work =
        sparse::choose_candidates_work(shape_between(workload.graph1, workload.graph2),
                                       candidates_in(workload, configuration), kMadeUpAttributes);
    // The kernel reads each operand once, so its memory traffic equals the operands' size. The
    // reference implementation keeps copies of them, which doubles the memory needed.
    work.memory_bytes = 2 * work.bytes;
    return work;
  }

  void run() override {
    sparse::choose_candidates({first_, second_, partner_, kWeights}, plan_, log_scales_, kernel_);
  }

  std::string check() override {
    for (Index i = 0; i < shape_.rows; ++i) kernel_.length(i) = 0;
    run();
    return first_fault(shape_.rows, [&](Index i) {
      std::vector<RowEntry> chosen;
      for (const auto [j, value] : kernel_.row(i))
        chosen.push_back({j, static_cast<float>(gain_of(value))});
      return compare_choice(i, chosen, choice_in(i), {1e-4, kRounding});
    });
  }

 private:
  static constexpr sparse::GainWeights kWeights{18, 7, 14, 4, 6, 0.45F, 0.25F, 1e-20F};
  static constexpr double kRounding = 1e-3;

  /// Returns the sum of the edge, neighbourhood and proximal terms for each column j of row i. It
  /// is -∞ if the sparse plan does not store the pair (i, j) and its edge term is zero.
  Row plan_terms(Index i) const {
    Row edge(shape_.cols);
    Row neighbour(shape_.cols);
    double reach1 = 0;
    for (Offset at = into1_.offsets[i]; at < into1_.offsets[i + 1]; ++at) {
      const Index k = into1_.columns[at];
      reach1 += into1_.values[at] * plan_.row_background[k];
      for (const auto [l, share] : plan_.excess.row(k)) {
        if (share <= sparse::kWalkedShare ||
            into1_.row_length(k) * walk2_.row_length(l) > sparse::kLongestDetour) {
          continue;
        }
        edge[l] += first_.links.of(i)[static_cast<Index>(at - into1_.offsets[i])].edge * share;
        neighbour[l] += into1_.values[at] * share;
      }
    }
    Row edges(shape_.cols);
    Row neighbours(shape_.cols);
    Row reach2(shape_.cols);
    for (Index l = 0; l < shape_.cols; ++l) {
      for (Offset at = walk2_.offsets[l]; at < walk2_.offsets[l + 1]; ++at) {
        const Index j = walk2_.columns[at];
        edges[j] += edge[l] * second_.links.of(l)[static_cast<Index>(at - walk2_.offsets[l])].edge;
        neighbours[j] += neighbour[l] * walk2_.values[at];
        reach2[j] += plan_.column_background[l] * walk2_.values[at];
      }
    }
    const Row excess = dense_row(plan_.excess, i);
    Row terms(shape_.cols, -HUGE_VAL);
    for (Index j = 0; j < shape_.cols; ++j) {
      if (edges[j] == 0 && excess[j] == 0) continue;
      terms[j] =
          kWeights.edge * edges[j] +
          kWeights.neighbour * std::log1p(neighbours[j] / (reach1 * reach2[j] + kWeights.floor)) +
          kWeights.plan * std::log1p(excess[j] / (plan_.background(i, j) + kWeights.floor));
    }
    return terms;
  }

  double node_term(Index i, Index j) const {
    if (j == partner_[i]) return kWeights.unrelated + kWeights.anchor;
    const double positions =
        reference::dot(dense_row(first_.positions, i), dense_row(second_.positions, j));
    const double attributes = reference::dot(dense_row(x1_, i), dense_row(x2_, j));
    return kWeights.unrelated - kWeights.position * std::exp(-positions) -
           kWeights.attribute * std::exp(-attributes);
  }

  Choice choice_in(Index i) const {
    Choice choice{plan_terms(i), Row(shape_.cols), kernel_.width()};
    const Row excess = dense_row(plan_.excess, i);
    for (Index j = 0; j < shape_.cols; ++j) {
      const bool stays = excess[j] > sparse::kKeptShare || j == partner_[i];
      choice.scores[j] = stays ? HUGE_VAL : choice.values[j] + log_scales_[j];
    }
    const bool is_settled = *std::max_element(excess.begin(), excess.end()) > sparse::kSettledShare;
    Row sorted = choice.scores;
    std::sort(sorted.begin(), sorted.end(), std::greater<>());
    const Index listed = (is_settled ? 1 : sparse::kShortlistFactor) * choice.wanted;
    const double last_in = listed < shape_.cols ? sorted[listed - 1] : -HUGE_VAL;
    const double first_out = listed < shape_.cols ? sorted[listed] : -HUGE_VAL;
    const Row chosen = dense_row(kernel_, i, NAN);
    for (Index j = 0; j < shape_.cols; ++j) {
      // The kernel computes the node cost only for a shortlist of the best-scoring columns. A
      // column within rounding error of the cut-off may fall either way, so the check follows the
      // kernel.
      double& score = choice.scores[j];
      if (std::isnan(chosen[j]) ? score <= first_out + kRounding : score < last_in - kRounding) {
        score = -HUGE_VAL;
      }
      if (score == -HUGE_VAL) continue;
      const double node = node_term(i, j);
      score += node;
      choice.values[j] = std::max(choice.values[j] + node, 0.0);
    }
    return choice;
  }

  Shape shape_;
  SparseMatrix into1_;
  SparseMatrix walk2_;
  SparseMatrix x1_;
  SparseMatrix x2_;
  sparse::Nodes first_;
  sparse::Nodes second_;
  std::vector<Index> partner_;
  SparsePlan plan_;
  Buffer<float> log_scales_;
  ShortRows kernel_;
};

/// Generates the logs of a sparse Gibbs kernel. Each row has two thirds of the columns in that row
/// of `plan`, in the same order, followed by new columns. Most rows have one dominant entry, and a
/// few have an entry whose exponential overflows a double.
ShortRows made_up_kernel(const ShortRows& plan) {
  ShortRows kernel("kernel", plan.rows(), plan.cols(), plan.width());
  for (Index i = 0; i < plan.rows(); ++i) {
    Index& length = kernel.length(i);
    const auto add = [&](Index column) {
      const double lead = length > 0 || i % 10 == 3 ? 0 : i % 50 == 1 ? 800 : 45;
      kernel.room(i)[length++] = {column, static_cast<float>(lead + 12 * noise(i, column, 5) - 2)};
    };
    const Span<RowEntry> row = plan.row(i);
    for (Index k = 0; k < row.size; ++k) {
      if (k % 3 != 1) add(row[k].column);
    }
    for (Index k = 1; k < row.size && plan.cols() >= 2 * plan.width(); k += 3) {
      add((row[k].column + 1) % plan.cols());
    }
  }
  return kernel;
}

/// Expands row i of a sparse Gibbs kernel, whose entries are 1 + exp(stored value), or 1 where
/// nothing is stored. It scales the columns, normalises the row to sum to 1, and returns its logs.
Row log_shares(const ShortRows& kernel, Index i, const Buffer<float>& log_scales) {
  Row row = dense_row(kernel, i, -HUGE_VAL);
  for (Index j = 0; j < kernel.cols(); ++j) row[j] = gain_of(row[j]) + log_scales[j];
  const double largest = *std::max_element(row.begin(), row.end());
  double sum = 0;
  for (const double entry : row) sum += std::exp(entry - largest);
  for (double& entry : row) entry -= largest + std::log(sum);
  return row;
}

class ScalingCase final : public KernelCase {
 public:
  ScalingCase(const Workload& workload, const Configuration& configuration)
      : kernel_(made_up_kernel(made_up_plan(workload.graph1.rows, workload.graph2.rows,
                                            candidates_in(workload, configuration))
                                   .excess)),
        start_(made_up_log_scales(kernel_.cols())),
        log_scales_("log_scales", kernel_.cols()) {}

  static Work work(const Workload& workload, const Configuration& configuration) {
    const Index width = candidates_in(workload, configuration);
    return sparse::scale_columns_work(workload.graph1.rows, workload.graph2.rows, width,
                                      kIterations, default_thread_count()) +
           Work{0, 0, ShortRows::footprint(workload.graph1.rows, width)};
  }

  void run() override {
    std::copy(start_.begin(), start_.end(), log_scales_.begin());
    sparse::scale_columns(kernel_, kIterations, log_scales_);
  }

  /// Checks a problem of limited size, since the dense reference cannot compute a sample of rows
  /// without all the others.
  std::string check() override {
    constexpr Index kMostNodes = 200;
    const Index rows = std::min(kernel_.rows(), kMostNodes);
    const Index cols = std::min(kernel_.cols(), std::max(kMostNodes, 2 * kernel_.width()));
    const ShortRows kernel = made_up_kernel(made_up_plan(rows, cols, kernel_.width()).excess);
    const Buffer<float> log_scales = made_up_log_scales(cols);
    // The reference Sinkhorn starts with a column scaling, and the tested one with a row scaling.
    // To make them agree, the reference is given a cost to which that row scaling is already
    // applied.
    std::vector<Row> cost(rows);
    for (Index i = 0; i < rows; ++i) {
      cost[i] = log_shares(kernel, i, log_scales);
      for (double& entry : cost[i]) entry = -entry;
    }
    const reference::Sinkhorn expected(rows, cols, 1, kIterations, [&](Index i, double* row) {
      std::copy(cost[i].begin(), cost[i].end(), row);
    });
    sparse::scale_columns(kernel, kIterations, log_scales);
    const auto actual = [&](Index i) {
      Row row = log_shares(kernel, i, log_scales);
      for (double& entry : row) entry = std::exp(entry) / rows;
      return row;
    };
    return compare_rows(rows_to_check(rows), actual,
                        [&](Index i) { return expected.plan_row(cost[i]); }, {2e-3, 1e-12});
  }

 private:
  static constexpr int kIterations = 20;

  ShortRows kernel_;
  Buffer<float> start_;
  Buffer<float> log_scales_;
};

class UpdateCase final : public KernelCase {
 public:
  UpdateCase(const Workload& workload, const Configuration& configuration)
      : plan_(made_up_plan(workload.graph1.rows, workload.graph2.rows,
                           candidates_in(workload, configuration))),
        kernel_(made_up_kernel(plan_.excess)),
        log_scales_(made_up_log_scales(kernel_.cols())) {}

  static Work work(const Workload& workload, const Configuration& configuration) {
    const Index width = candidates_in(workload, configuration);
    return sparse::update_plan_work(workload.graph1.rows, workload.graph2.rows, width) +
           Work{0, 0, 3 * ShortRows::footprint(workload.graph1.rows, width)};
  }

  void run() override { sparse::update_plan(kernel_, log_scales_, kDamping, plan_); }

  std::string check() override {
    const Index cols = kernel_.cols();
    const SparsePlan before = made_up_plan(kernel_.rows(), cols, kernel_.width());
    plan_ = made_up_plan(kernel_.rows(), cols, kernel_.width());
    run();
    Row v(log_scales_.begin(), log_scales_.end());
    for (double& scale : v) scale = std::exp(scale);
    const double v_sum = std::accumulate(v.begin(), v.end(), 0.0);
    // The plan is stored as a sparse matrix plus the outer product of two vectors. To check all
    // three, each sparse row is followed by its entry of the first vector, and then by the whole
    // second vector.
    const auto actual = [&](Index i) {
      Row row = dense_row(plan_.excess, i);
      row.push_back(plan_.row_background[i]);
      row.insert(row.end(), plan_.column_background.begin(), plan_.column_background.end());
      return row;
    };
    const auto expected = [&](Index i) {
      const Row shares = log_shares(kernel_, i, log_scales_);
      const Row old = dense_row(before.excess, i);
      Row row(cols);
      double log_u = shares[0] - log_scales_[0];
      for (const auto [j, value] : kernel_.row(i)) log_u -= j == 0 ? gain_of(value) : 0;
      for (const auto [j, value] : kernel_.row(i)) {
        row[j] = kDamping * old[j] + (1 - kDamping) * std::exp(log_u + value + log_scales_[j]);
      }
      row.push_back(kDamping * before.row_background[i] + (1 - kDamping) * std::exp(log_u) * v_sum);
      const double sum = std::accumulate(row.begin(), row.end(), 0.0);
      for (double& entry : row) entry /= sum;
      for (Index j = 0; j < cols; ++j) {
        row.push_back(kDamping * before.column_background[j] + (1 - kDamping) * v[j] / v_sum);
      }
      return row;
    };
    return compare_rows(rows_to_check(kernel_.rows()), actual, expected, {2e-4, 1e-30});
  }

 private:
  static constexpr double kDamping = 0.25;

  SparsePlan plan_;
  ShortRows kernel_;
  Buffer<float> log_scales_;
};

}  // namespace

std::vector<KernelEntry> sparse_plan_entries() {
  return {sparse_entry_for<GainsCase>("sparse_gains"),
          sparse_entry_for<ScalingCase>("sparse_sinkhorn"),
          sparse_entry_for<UpdateCase>("sparse_plan_update")};
}

}  // namespace fastalign::registry
