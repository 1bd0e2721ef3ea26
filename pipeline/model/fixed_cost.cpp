#include "pipeline/model/fixed_cost.hpp"

#include "kernels/operations/passes.hpp"
#include "kernels/runtime/ranks.hpp"
#include "kernels/solvers/similarity/similarity.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace fastalign {

int propagation_steps(const Parameters& p) {
  int steps = 0;
  for (double change = (1 + p.beta) * (1 + p.alpha); p.gamma > 0 && change >= 0.01 && steps < 50;
       change *= (1 - p.beta) * p.gamma) {
    ++steps;
  }
  return steps;
}

namespace {

constexpr double kAnchorFloor = 1e-6;
constexpr auto kPhase = &PhaseSeconds::fixed_cost;

/// Returns the factor (1 + β)(1 − γ) by which C_node is scaled before it is propagated. β is the
/// random walk's restart probability, and γ sets how strongly the cost spreads to neighbours.
double node_cost_scale(const Parameters& p) { return (1 + p.beta) * (1 - p.gamma); }

/// Returns the step size for storing C_node in 16-bit fixed point. It is chosen so that no entry
/// overflows while the cost is propagated.
double node_cost_unit(const Side& side1, const Side& side2, const Parameters& p) {
  const double bound = largest_node_cost(
      p, has_negative(side1.attributes) || has_negative(side2.attributes), side1.prior.rows > 0);
  return std::max(bound, 1e-30) / Fixed16::kLargest;
}

/// Returns a graph's intra-network dissimilarity matrix (the paper's C1 or C2). Each edge gets
/// exp(−p), where p, from `products`, is the dot product of its two nodes' attributes or positional
/// encodings.
SparseMatrix edge_dissimilarity(const Side& side, const std::vector<double>& products) {
  SparseMatrix w = side.walk;
  std::transform(products.begin(), products.end(), w.values.begin(),
                 [](double product) { return std::exp(-product); });
  return w;
}

/// Where indistinguishable nodes have been merged, one entry of `w` stands for several edges. This
/// multiplies each entry by its number of edges.
SparseMatrix summed_over_edges(SparseMatrix w, const Side& side) {
  for (std::size_t k = 0; k < side.edge_counts.size(); ++k) w.values[k] *= side.edge_counts[k];
  return w;
}

/// Returns, for each row, the sum of its squared edge weights `w`, times `weight` and divided by
/// the number of nodes.
std::vector<double> mean_squared_weights(SparseMatrix w, const Side& side, double weight) {
  for (double& value : w.values) value *= value * weight / side.nodes();
  return row_sums(summed_over_edges(std::move(w), side));
}

/// Returns feature vectors that are all zero. The dissimilarity of two nodes is exp(−dot product),
/// so these add the same constant to the cost of every pair.
Features blank_features(const Side& side, const Configuration& configuration) {
  const Index rows = side.walk.rows;
  return sparse_features({rows, 1, std::vector<Offset>(rows + 1), {}, {}}, configuration);
}

/// Returns the entries in this rank's rows, with the rank's first row numbered 0.
std::vector<SparseEntry> own_entries(Network* network, const SparseMatrix& matrix) {
  const Range own = rank_share(network, matrix.rows);
  std::vector<SparseEntry> entries;
  for (Index i = own.begin; i < own.end; ++i) {
    for (Offset k = matrix.offsets[i]; k < matrix.offsets[i + 1]; ++k) {
      entries.push_back({i - own.begin, matrix.columns[k], matrix.values[k]});
    }
  }
  return entries;
}

/// The node cost before propagation. It is not needed afterwards, so it borrows the plan's memory.
struct LocalCost {
  DenseMatrix plan;
  DenseMatrix cost;
};

/// Returns C_node before its propagation, and stores the graphs' intra-network dissimilarity
/// matrices (the paper's C1 and C2) in `edge`. These are steps 2, 3 and 6 of docs/model.md.
LocalCost local_costs(const Side& side1, const Side& side2, const Parameters& p,
                      const Configuration& configuration, Workspace& workspace, StepClock& clock,
                      ProductTerm& edge) {
  const Device device = configuration.device;
  const auto walk_on = [&](const Side& side) {
    return RestartWalk{side.walk, side.anchors, p.beta, p.position_tolerance, side.classes};
  };
  clock.report("positions", 0.01);
  clock.start("positions", kPhase);
  const auto [positions1, positions2] =
      solve_both_positions(walk_on(side1), walk_on(side2), configuration, workspace);
  clock.finish(positions1.work + positions2.work);
  clock.start("edge_weights", kPhase);
  const Features& r1 = positions1.features;
  const Features& r2 = positions2.features;

  const bool has_attributes = side1.attributes.cols > 0;
  const Features x1 = sparse_features(side1.attributes, configuration);
  const Features x2 = sparse_features(side2.attributes, configuration);
  const Features& y1 = has_attributes ? x1 : r1;
  const Features& y2 = has_attributes ? x2 : r2;
  auto [products1, products2] =
      run_side_by_side(device, sddmm_job(side1.walk, y1.rows), sddmm_job(side2.walk, y2.rows));
  if (y1.spread_width > 0) {
    sum_over_ranks(configuration.network, products1.data(), products1.size());
    sum_over_ranks(configuration.network, products2.data(), products2.size());
  }
  edge.left = edge_dissimilarity(side1, products1);
  edge.right = edge_dissimilarity(side2, products2);
  clock.finish(sddmm_work(side1.walk, y1.width(), configuration) +
               sddmm_work(side2.walk, y2.width(), configuration));

  clock.start("allocate", kPhase);
  const double scale = node_cost_scale(p);
  std::vector<SimilarityTerm> terms =
      has_attributes ? std::vector<SimilarityTerm>{{scale * p.alpha, &r1, &r2}, {scale, &x1, &x2}}
                     : std::vector<SimilarityTerm>{{scale * (p.alpha + 1), &r1, &r2}};
  // The user's prior similarity scores add prior_weight × (1 − score ÷ largest score) to the node
  // cost. Most pairs have no score, so the constant prior_weight is added everywhere here, and the
  // scores' sparse part is subtracted later.
  const bool has_prior = side1.prior.rows > 0;
  const Features blank1 = has_prior ? blank_features(side1, configuration) : Features{};
  const Features blank2 = has_prior ? blank_features(side2, configuration) : Features{};
  if (has_prior) terms.push_back({scale * p.prior_weight, &blank1, &blank2});
  const Range own = rank_share(configuration.network, side1.walk.rows);
  const DenseMatrix plan("plan", own.end - own.begin, side2.walk.rows,
                         plan_element(configuration.precision), 1, device);
  const DenseMatrix local =
      plan.recycled_as(cost_element(configuration), node_cost_unit(side1, side2, p));
  clock.finish();
  clock.start("node_cost", kPhase);
  const Work work = sum_dissimilarities(terms, local, configuration, workspace, [&](double done) {
    clock.report("node_cost", 0.08 + 0.17 * done);
  });
  if (has_prior)
    make_entry_adder(own_entries(configuration.network, side1.prior), device)(
        -scale * p.prior_weight, local);
  std::vector<SparseEntry> zeros;
  for (std::size_t a = 0; a < side1.anchors.size(); ++a) {
    const Index row = side1.anchors[a];
    if (row >= own.begin && row < own.end) zeros.push_back({row - own.begin, side2.anchors[a], 0});
  }
  set_entries(zeros, local);
  clock.finish(work);
  return {plan, local};
}

std::vector<Index> identity_order(Index size) {
  std::vector<Index> order(size);
  std::iota(order.begin(), order.end(), 0);
  return order;
}

/// Propagates the node cost over neighbours: starting from node = local, it repeats
/// node ← local + (1 − β) γ Ā1 node Ā2ᵀ. Ā is a row-normalised adjacency matrix, β is the restart
/// probability, and γ sets the strength of the propagation.
void propagate(const Side& side1, const Side& side2, const DenseMatrix& local,
               const DenseMatrix& node, const Parameters& p, const Configuration& configuration,
               Workspace& workspace, StepClock& clock) {
  clock.start("allocate", kPhase);
  SparseMatrix weighted_walk = side1.walk;
  for (double& value : weighted_walk.values) value *= (1 - p.beta) * p.gamma;
  const auto product = make_two_sided_product(weighted_walk, side2.walk, configuration, workspace);
  clock.finish();

  const Shape shape = shape_between(side1.walk, side2.walk);
  const Work work =
      two_sided_product_work(shape, configuration, thread_count()) +
      Work{shape.entries() * static_cast<double>(bytes_of(local.element())), shape.entries()};
  const int steps = propagation_steps(p);
  for (int step = 0; step < steps; ++step) {
    clock.report("propagate", 0.25 + (kFixedCostShare - 0.25) * step / steps);
    clock.start("propagate", kPhase);
    product->apply(step == 0 ? local : node, &local, node);
    clock.finish(work);
  }
}

}  // namespace

double largest_node_cost(const Parameters& p, bool has_negative_attributes, bool has_prior) {
  const double first =
      p.alpha + (has_negative_attributes ? std::exp(1.0) : 1) + (has_prior ? p.prior_weight : 0);
  double bound = first;
  for (int step = propagation_steps(p); step > 0; --step) {
    bound = first + (1 - p.beta) * p.gamma * bound;
  }
  return node_cost_scale(p) * bound;
}

double anchor_discount(const Parameters& p) {
  return p.lambda_a * std::log((1 + kAnchorFloor) / kAnchorFloor);
}

FixedCost fixed_cost(const Side& side1, const Side& side2, const Parameters& p,
                     const Configuration& configuration, Workspace& workspace, StepClock& clock) {
  const Index n1 = side1.walk.rows;
  const Index n2 = side2.walk.rows;
  TransportCost cost;
  const auto [plan, local] =
      local_costs(side1, side2, p, configuration, workspace, clock, cost.edge);
  workspace.release();  // The buffers for the positional encodings are larger than needed now.
  cost.fixed =
      DenseMatrix("node_cost", local.rows(), n2, local.element(), local.unit(), local.device());
  if (propagation_steps(p) > 0) {
    propagate(side1, side2, local, cost.fixed, p, configuration, workspace, clock);
  } else {
    copy_permuted(local, identity_order(local.rows()), identity_order(n2), cost.fixed);
  }

  // The anchor cost is stored as a discount at the anchors. Its constant part is left out, since
  // Sinkhorn's column potential would absorb it without changing the plan.
  cost.discount = anchor_discount(p);
  cost.discounted.assign(n1, -1);
  for (std::size_t a = 0; a < side1.anchors.size(); ++a) {
    cost.discounted[side1.anchors[a]] = side2.anchors[a];
  }

  // The rest of `cost` holds the weights and sparse matrices from which each outer iteration
  // computes C_edge and C_nbr.
  const double edge_weight =
      p.lambda_e * std::sqrt(static_cast<double>(side1.nodes()) * side2.nodes());
  cost.row_term = mean_squared_weights(cost.edge.left, side1, edge_weight);
  cost.column_term = mean_squared_weights(cost.edge.right, side2, edge_weight);
  cost.edge = {2 * edge_weight, summed_over_edges(std::move(cost.edge.left), side1),
               summed_over_edges(std::move(cost.edge.right), side2)};
  cost.neighbour = {p.lambda_n, reverse_walk(side1), reverse_walk(side2)};
  cost.row_sizes = side1.sizes;
  cost.column_sizes = side2.sizes;
  cost.plan_weight = p.lambda_p;
  cost.epsilon = p.epsilon();
  return {std::move(cost), plan};
}

}  // namespace fastalign
