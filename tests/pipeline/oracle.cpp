#include "pipeline/oracle.hpp"

#include "pipeline/dense_loops.hpp"

#include "kernels/runtime/ranks.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

namespace fastalign::testing {
namespace {

using namespace dense;

/// Returns −ε log mean_j exp((potential_j − cost_ij)/ε) for each row i.
Row soft_minima(const Matrix& cost, const Row& potential, double epsilon) {
  Row result;
  for (Row row : cost) {
    for (size_t j = 0; j < row.size(); ++j) row[j] = (potential[j] - row[j]) / epsilon;
    const double largest = *std::max_element(row.begin(), row.end());
    double sum = 0;
    for (const double value : row) sum += std::exp(value - largest);
    result.push_back(-epsilon * (largest + std::log(sum / static_cast<double>(row.size()))));
  }
  return result;
}

}  // namespace

Matrix oracle_plan(const Problem& problem, const Parameters& p) {
  const size_t n1 = problem.graph1.nodes();
  const size_t n2 = problem.graph2.nodes();
  const auto pairs = static_cast<double>(n1 * n2);
  std::vector<Index> anchors1;
  std::vector<Index> anchors2;
  Matrix anchored(n1, Row(n2));
  for (const auto [i, j] : problem.anchors) {
    if (anchored[i][j] == 1) continue;
    anchored[i][j] = 1;
    anchors1.push_back(i);
    anchors2.push_back(j);
  }
  const DenseSide a = dense_side(problem.graph1, anchors1, p.beta);
  const DenseSide b = dense_side(problem.graph2, anchors2, p.beta);

  const Matrix local = make(n1, n2, [&](size_t i, size_t j) {
    return (1 + p.beta) * (1 - anchored[i][j]) *
           (p.alpha * std::exp(-dot(a.positions[i], b.positions[j])) +
            std::exp(-dot(a.features[i], b.features[j])));
  });
  Matrix node = local;
  const double carried = (1 - p.beta) * p.gamma;
  for (int k = 0;
       p.gamma > 0 && k < 50 && (1 + p.beta) * (1 + p.alpha) * std::pow(carried, k) >= 0.01; ++k) {
    const Matrix diffused = two_sided(a.walk, node, b.walk);
    node = make(n1, n2, [&](size_t i, size_t j) { return local[i][j] + carried * diffused[i][j]; });
  }

  Matrix plan(n1, Row(n2, 1 / pairs));
  Row f(n1);
  Row g;
  for (int outer = 0; outer < p.outer; ++outer) {
    const Matrix edge = two_sided(a.edges, plan, b.edges);
    const Matrix neighbour = two_sided(transposed(a.walk), plan, transposed(b.walk));
    const Matrix cost = make(n1, n2, [&](size_t i, size_t j) {
      return (1 - p.gamma) * node[i][j] - p.lambda_a * std::log(1e-6 + anchored[i][j]) +
             p.lambda_e * std::sqrt(pairs) *
                 (a.mean_squares[i] + b.mean_squares[j] - 2 * edge[i][j]) -
             p.lambda_n * std::log(neighbour[i][j] + 1e-30) -
             p.lambda_p * std::log(plan[i][j] + 1e-30);
    });
    for (int inner = 0; inner < p.inner; ++inner) {
      g = soft_minima(transposed(cost), f, p.epsilon());
      f = soft_minima(cost, g, p.epsilon());
    }
    plan = make(n1, n2, [&](size_t i, size_t j) {
      return p.damping * plan[i][j] +
             (1 - p.damping) * std::exp((f[i] + g[j] - cost[i][j]) / p.epsilon()) / pairs;
    });
  }
  return plan;
}

Matrix entries_of(const Plan& plan) {
  Matrix entries(plan.rows(), std::vector<double>(plan.cols()));
  for (Index i = 0; i < plan.rows(); ++i) {
    if (plan.holds(i)) plan.read_row(i, entries[i]);
    sum_over_ranks(plan.network(), entries[i].data(), entries[i].size());
  }
  return entries;
}

double l1_distance(const Matrix& a, const Matrix& b) {
  double distance = 0;
  for (size_t i = 0; i < std::max(a.size(), b.size()); ++i) {
    for (size_t j = 0; j < std::max(a.at(i).size(), b.at(i).size()); ++j) {
      distance += std::abs(a[i].at(j) - b[i].at(j));
    }
  }
  return distance;
}

double bound_for(Precision precision) {
  return precision == Precision::f64 ? 1e-6 : precision == Precision::f32 ? 1e-3 : 2e-2;
}

Parameters for_precision(Parameters parameters, Precision precision) {
  parameters.schedule = Schedule::fixed;
  if (precision == Precision::f64) parameters.position_tolerance = 1e-12;
  return parameters;
}

}  // namespace fastalign::testing
