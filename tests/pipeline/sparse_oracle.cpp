#include "pipeline/dense_loops.hpp"

#include <algorithm>

namespace fastalign::testing {
namespace {

using dense::Row;
using Columns = std::vector<size_t>;

Columns best_of(Columns columns, const Row& scores, size_t count) {
  std::sort(columns.begin(), columns.end(),
            [&](size_t a, size_t b) { return scores[a] > scores[b]; });
  columns.resize(std::min(count, columns.size()));
  return columns;
}

double sum_of(const Row& row) { return std::accumulate(row.begin(), row.end(), 0.0); }

/// Implements the sparse approximation (docs/sparse.md) with dense loops, as a reference. It stores
/// the plan S as n1 S = a bᵀ + E. The outer product of the vectors a and b approximates most
/// entries, and the correction E is non-zero only at the few columns that each row keeps.
class SparseOracle {
 public:
  SparseOracle(const Problem& problem, const Parameters& p, size_t width)
      : p_(p), width_(width), n1_(problem.graph1.nodes()), n2_(problem.graph2.nodes()) {
    std::vector<Index> anchors1;
    std::vector<Index> anchors2;
    for (const auto [i, j] : distinct(problem.anchors)) {
      anchors1.push_back(i);
      anchors2.push_back(j);
      partner_[i] = j;
      excess_[i][j] = 1;
      candidates_[i].push_back(j);
    }
    first_ = dense::dense_side(problem.graph1, anchors1, p.beta, 5);
    second_ = dense::dense_side(problem.graph2, anchors2, p.beta, 5);
    if (problem.graph1.attributes.width > 0) start_from_attributes();
  }

  void iterate() {
    const Matrix walked = dense::make(
        n1_, n2_, [&](size_t i, size_t j) { return excess_[i][j] > 0.003 ? excess_[i][j] : 0; });
    const Matrix into1 = dense::transposed(first_.walk);
    const Matrix into2 = dense::transposed(second_.walk);
    const Matrix edge = dense::two_sided(first_.edges, walked, second_.edges);
    const Matrix neighbour = dense::two_sided(into1, walked, into2);
    Matrix kernel(n1_, Row(n2_, 1));
    for (size_t i = 0; i < n1_; ++i) {
      Row gains(n2_);
      for (size_t j = 0; j < n2_; ++j) {
        const double reach = dense::dot(into1[i], a_) * dense::dot(into2[j], b_);
        gains[j] =
            (2 * p_.lambda_e * std::sqrt(static_cast<double>(n2_) / static_cast<double>(n1_)) *
                 edge[i][j] +
             p_.lambda_n * std::log1p(neighbour[i][j] / (reach + floor_)) +
             p_.lambda_p * std::log1p(excess_[i][j] / (a_[i] * b_[j] + floor_))) /
            p_.epsilon();
      }
      choose(i, edge[i], gains);
      for (const size_t j : candidates_[i]) kernel[i][j] = std::exp(std::max(gains[j], 0.0));
    }
    scale_columns(kernel);
    update(kernel);
  }

  Matrix plan() const {
    return dense::make(n1_, n2_, [&](size_t i, size_t j) {
      return (a_[i] * b_[j] + excess_[i][j]) / static_cast<double>(n1_);
    });
  }

 private:
  double attribute_product(size_t i, size_t j) const {
    return dense::dot(first_.features[i], second_.features[j]);
  }

  /// Starts each row of the sparse plan with the columns of the nodes whose attributes are most
  /// similar to its own node's (step 2 of docs/sparse.md).
  void start_from_attributes() {
    unrelated_ = 0;
    for (size_t i = 0; i < n1_; ++i) {
      Row products(n2_);
      Columns alike;
      for (size_t j = 0; j < n2_; ++j) {
        products[j] = attribute_product(i, j);
        unrelated_ += std::exp(-products[j]) / static_cast<double>(n1_ * n2_);
        if (products[j] > 0) alike.push_back(j);
      }
      for (const size_t j : best_of(alike, products, std::min<size_t>(width_, 16))) {
        if (j != partner_[i] && candidates_[i].size() < width_) candidates_[i].push_back(j);
      }
    }
  }

  /// Chooses the candidate columns that row i keeps (step 4 of docs/sparse.md). It also adds the
  /// node cost's share to their `gains`, which are negated costs divided by ε.
  void choose(size_t i, const Row& reached, Row& gains) {
    Columns& chosen = candidates_[i];
    for (size_t j = 0; j < n2_; ++j) {
      if (reached[j] > 0 && std::count(chosen.begin(), chosen.end(), j) == 0) chosen.push_back(j);
    }
    const auto scores = [&] {
      Row ranked(n2_);
      for (size_t j = 0; j < n2_; ++j)
        ranked[j] =
            excess_[i][j] > 0.01 || j == partner_[i] ? HUGE_VAL : gains[j] + std::log(v_[j]);
      return ranked;
    };
    const bool is_settled = *std::max_element(excess_[i].begin(), excess_[i].end()) > 0.99;
    chosen = best_of(chosen, scores(), (is_settled ? 1 : 4) * width_);
    for (const size_t j : chosen) {
      const double cost =
          p_.alpha * std::exp(-dense::dot(first_.positions[i], second_.positions[j])) +
          std::exp(-attribute_product(i, j));
      const double gain = (1 + p_.beta) * (p_.alpha + unrelated_ - (j == partner_[i] ? 0 : cost));
      gains[j] += (gain + (j == partner_[i] ? p_.lambda_a * std::log(1e6) : 0)) / p_.epsilon();
    }
    chosen = best_of(chosen, scores(), width_);
  }

  /// Runs the Sinkhorn iterations that update the column scalings (step 5 of docs/sparse.md).
  void scale_columns(const Matrix& kernel) {
    const double ratio = std::min(1.0, static_cast<double>(std::min(n1_, n2_)) /
                                           (0.9 * static_cast<double>(std::max(n1_, n2_))));
    const double iterations =
        std::max(n1_ < n2_ ? p_.inner : 1.0, std::round(10 * p_.inner * std::pow(ratio, 4)));
    const Matrix columns = dense::transposed(kernel);
    for (int iteration = 0; iteration < iterations; ++iteration) {
      Row u(n1_);
      for (size_t i = 0; i < n1_; ++i) u[i] = 1 / dense::dot(kernel[i], v_);
      const double marginal = static_cast<double>(n1_) / static_cast<double>(n2_);
      double error = 0;
      for (size_t j = 0; j < n2_; ++j) {
        const double sum = dense::dot(columns[j], u);
        error += std::abs(v_[j] * sum - marginal);
        v_[j] = marginal / sum;
      }
      if (error < 2e-4 * static_cast<double>(n1_)) break;
    }
  }

  /// Blends the previous plan with the new one, which is `kernel` with its rows and columns scaled
  /// by Sinkhorn (step 6 of docs/sparse.md).
  void update(const Matrix& kernel) {
    const double keep = p_.damping;
    for (size_t i = 0; i < n1_; ++i) {
      const double u = 1 / dense::dot(kernel[i], v_);
      Row row(n2_);
      for (const size_t j : candidates_[i])
        row[j] = keep * excess_[i][j] + (1 - keep) * u * (kernel[i][j] - 1) * v_[j];
      a_[i] = keep * a_[i] + (1 - keep) * u * sum_of(v_);
      const double total = a_[i] + sum_of(row);
      a_[i] /= total;
      for (size_t j = 0; j < n2_; ++j) excess_[i][j] = row[j] / total;
    }
    for (size_t j = 0; j < n2_; ++j) b_[j] = keep * b_[j] + (1 - keep) * v_[j] / sum_of(v_);
  }

  Parameters p_;
  size_t width_;
  size_t n1_;
  size_t n2_;
  double floor_ = 1e-30 * static_cast<double>(n1_);
  double unrelated_ = 1;
  dense::DenseSide first_;
  dense::DenseSide second_;
  Columns partner_ = Columns(n1_, n2_);
  std::vector<Columns> candidates_ = std::vector<Columns>(n1_);
  Matrix excess_ = Matrix(n1_, Row(n2_));
  Row a_ = Row(n1_, 1);
  Row b_ = Row(n2_, 1 / static_cast<double>(n2_));
  Row v_ = Row(n2_, 1);
};

}  // namespace

Matrix sparse_oracle_plan(const Problem& problem, const Parameters& parameters, size_t candidates) {
  SparseOracle oracle(problem, parameters, candidates);
  for (int iteration = 0; iteration < parameters.outer; ++iteration) oracle.iterate();
  return oracle.plan();
}

}  // namespace fastalign::testing
