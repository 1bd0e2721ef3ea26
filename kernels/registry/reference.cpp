#include "kernels/registry/reference.hpp"

#include "kernels/runtime/runtime.hpp"

#include <cmath>
#include <limits>
#include <numeric>

namespace fastalign::reference {
namespace {

/// A running log of a sum of exponentials.
struct LogSum {
  double largest = std::numeric_limits<double>::lowest();
  double scaled_sum = 0;

  void add(double exponent, double count = 1) {
    if (exponent > largest) {
      scaled_sum = scaled_sum * std::exp(largest - exponent) + count;
      largest = exponent;
    } else {
      scaled_sum += count * std::exp(exponent - largest);
    }
  }

  double log_mean(double count) const { return largest + std::log(scaled_sum / count); }
};

}  // namespace

Row row_of(const DenseMatrix& x, Index i) {
  Row row(x.cols());
  x.read_row(i, row.data());
  return row;
}

Row product_row(const SparseMatrix& a, const DenseMatrix& x, Index i) {
  Row sum(x.cols());
  for (Offset k = a.offsets[i]; k < a.offsets[i + 1]; ++k) {
    const Row row = row_of(x, a.columns[k]);
    for (Index j = 0; j < x.cols(); ++j) sum[j] += a.values[k] * row[j];
  }
  return sum;
}

Row two_sided_row(const SparseMatrix& a, const DenseMatrix& x, const SparseMatrix& b, Index i) {
  const Row left = product_row(a, x, i);
  Row sum(b.rows);
  for (Index j = 0; j < b.rows; ++j) {
    for (Offset k = b.offsets[j]; k < b.offsets[j + 1]; ++k) {
      sum[j] += b.values[k] * left[b.columns[k]];
    }
  }
  return sum;
}

double dot(const Row& a, const Row& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

Row unit_row(Row row) {
  const double length = std::sqrt(dot(row, row));
  for (double& value : row) value = length > 0 ? value / length : 0;
  return row;
}

Row position_row(const RestartWalk& system, Index i) {
  // Propagate the distribution of a random walk from node i, until it has almost surely restarted.
  const SparseMatrix& walk = system.walk;
  Row position(system.sources.size());
  Row at(walk.rows);
  at[i] = 1;
  for (double left = 1;
       left > 1e-40 && left > 1e-2 * system.tolerance * std::sqrt(dot(position, position));
       left *= 1 - system.restart) {
    for (std::size_t a = 0; a < position.size(); ++a) {
      position[a] += system.restart * at[system.sources[a]];
    }
    Row next(walk.rows);
    for (Index node = 0; node < walk.rows; ++node) {
      for (Offset k = walk.offsets[node]; k < walk.offsets[node + 1]; ++k) {
        next[walk.columns[k]] += (1 - system.restart) * at[node] * walk.values[k];
      }
    }
    at = next;
  }
  return position;
}

Row cost_row(const TransportCost& cost, const DenseMatrix& plan, Index i) {
  const Row edge = two_sided_row(cost.edge.left, plan, cost.edge.right, i);
  const Row neighbour = two_sided_row(cost.neighbour.left, plan, cost.neighbour.right, i);
  const Row mass = row_of(plan, i);
  Row q = row_of(cost.fixed, i);
  for (Index j = 0; j < plan.cols(); ++j) {
    q[j] += cost.row_term[i] + cost.column_term[j] - (j == cost.discounted[i] ? cost.discount : 0) -
            cost.edge.weight * edge[j] -
            cost.neighbour.weight * std::log(neighbour[j] + TransportCost::kLogFloor) -
            cost.plan_weight * std::log(mass[j] + TransportCost::kLogFloor);
  }
  return q;
}

Sinkhorn::Sinkhorn(Index rows, Index cols, double epsilon, int iterations,
                   const std::function<void(Index, double*)>& read_cost)
    : rows_(rows), epsilon_(epsilon), g_(cols) {
  for (int iteration = 0; iteration < iterations; ++iteration) {
    std::vector<std::vector<LogSum>> parts(thread_count(), std::vector<LogSum>(cols));
    for_each_row("reference_sinkhorn", rows, [&](Index i, int worker) {
      Row cost(cols);
      read_cost(i, cost.data());
      const double f = iteration == 0 ? 0 : row_potential(cost);
      for (Index j = 0; j < cols; ++j) parts[worker][j].add((f - cost[j]) / epsilon);
    });
    for (Index j = 0; j < cols; ++j) {
      LogSum column;
      for (const auto& part : parts) column.add(part[j].largest, part[j].scaled_sum);
      g_[j] = -epsilon * column.log_mean(rows);
    }
  }
}

double Sinkhorn::row_potential(const Row& cost) const {
  LogSum row;
  for (std::size_t j = 0; j < cost.size(); ++j) row.add((g_[j] - cost[j]) / epsilon_);
  return -epsilon_ * row.log_mean(static_cast<double>(cost.size()));
}

Row Sinkhorn::plan_row(const Row& cost) const {
  const double f = row_potential(cost);
  Row plan(cost.size());
  for (std::size_t j = 0; j < cost.size(); ++j) {
    plan[j] = std::exp((f + g_[j] - cost[j]) / epsilon_) / rows_ / static_cast<double>(cost.size());
  }
  return plan;
}

}  // namespace fastalign::reference
