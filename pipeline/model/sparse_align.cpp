#include "pipeline/model/sparse_align.hpp"

#include "kernels/runtime/runtime.hpp"
#include "kernels/solvers/sparse/gains.hpp"
#include "kernels/solvers/sparse/ranking.hpp"
#include "kernels/solvers/sparse/sinkhorn.hpp"
#include "pipeline/features/twins.hpp"
#include "pipeline/model/fixed_cost.hpp"
#include "pipeline/model/relations.hpp"
#include "support/random.hpp"

#include <algorithm>
#include <cmath>

namespace fastalign {
namespace {

using sparse::Nodes;

constexpr int kPositionSteps = 5;
constexpr Index kFewestAttributeNeighbours = 16;
/// This is added to the plan's entries before their logarithm is taken (τ in docs/model.md).
constexpr double kFloor = 1e-30;
/// Sinkhorn stops once less than this share of the mass is in the wrong columns.
constexpr double kMarginalTolerance = 2e-4;
constexpr double kSetUpShare = 0.2;
constexpr auto kSetUp = &PhaseSeconds::fixed_cost;

/// Computes a graph's weighted edges, its nodes' positions relative to the anchors, and its
/// attribute rows, in the form that the sparse solver uses.
Nodes describe_nodes(const Graph& graph, const SparseMatrix& attributes,
                     const std::vector<NodePair>& anchors, Index NodePair::*node, double beta,
                     StepClock& clock) {
  clock.start("links", kSetUp);
  const Index count = graph.nodes();
  const auto sources = static_cast<Index>(anchors.size());
  Nodes nodes{sparse::Links(graph.adjacency), sparse::Positions(count, sources),
              sparse::AttributeRows(attributes)};
  const Offset links = nodes.links.count();
  clock.finish({2 * sparse::Links::footprint(count, links)});

  clock.start("positions", kSetUp);
  std::vector<Index> anchor_at(count, -1);
  for (Index a = 0; a < sources; ++a) anchor_at[anchors[a].*node] = a;
  sparse::Positions before(count, sources);
  for (int step = 0; step < kPositionSteps; ++step) {
    std::swap(before, nodes.positions);
    sparse::diffuse_positions(nodes.links, anchor_at, beta, before, nodes.positions);
  }
  sparse::scale_to_unit_length(nodes.positions);
  clock.finish(kPositionSteps * sparse::diffusion_work(count, links));

  clock.start("edge_weights", kSetUp);
  sparse::weigh_edges(nodes);
  clock.finish(sparse::weigh_edges_work(count, links, attributes.cols));
  return nodes;
}

/// Returns the mean of exp(−X1 X2ᵀ) over a sample of the pairs. A small graph is taken whole.
double mean_attribute_cost(const Nodes& first, const Nodes& second) {
  const Index rows = std::min(256, first.links.nodes());
  const Index cols = std::min(rows < 128 ? 128 : 64, second.links.nodes());
  Random random(0);
  const auto draw = [&](Index k, Index count, const Nodes& graph) {
    return count == graph.links.nodes() ? k : static_cast<Index>(random.below(graph.links.nodes()));
  };
  sparse::AttributeDots dots(first.attributes, second.attributes);
  std::vector<Index> columns(cols);
  std::vector<float> products(cols);
  double sum = 0;
  for (Index row = 0; row < rows; ++row) {
    for (Index k = 0; k < cols; ++k) columns[k] = draw(k, cols, second);
    dots.compute(draw(row, rows, first), columns.data(), cols, products.data());
    for (const double product : products) sum += std::exp(-product);
  }
  return sum / (rows * cols);
}

sparse::GainWeights gain_weights(const Nodes& first, const Nodes& second, const Parameters& p) {
  const double n1 = first.links.nodes();
  const double n2 = second.links.nodes();
  const bool has_attributes = first.attributes.width > 0;
  const auto over_epsilon = [&](double weight) { return static_cast<float>(weight / p.epsilon()); };
  const double node = 1 + p.beta;
  return {
      over_epsilon(node * (p.alpha + (has_attributes ? mean_attribute_cost(first, second) : 1))),
      over_epsilon(node * (p.alpha + (has_attributes ? 0 : 1))),
      over_epsilon(node),
      over_epsilon(anchor_discount(p)),
      over_epsilon(2 * p.lambda_e * std::sqrt(n2 / n1)),
      over_epsilon(p.lambda_n),
      over_epsilon(p.lambda_p),
      static_cast<float>(kFloor * n1),
      over_epsilon(node * p.prior_weight)};
}

/// Returns up to `count` columns with the highest prior scores in row i.
std::vector<RowEntry> likeliest(const SparseMatrix& prior, Index i, Index count) {
  std::vector<RowEntry> entries;
  if (prior.rows == 0) return entries;
  for (Offset k = prior.offsets[i]; k < prior.offsets[i + 1]; ++k) {
    entries.push_back({prior.columns[k], static_cast<float>(prior.values[k])});
  }
  std::sort(entries.begin(), entries.end(),
            [salt = sparse::salt_of_row(i)](RowEntry a, RowEntry b) {
              return sparse::precedes(a, b, salt);
            });
  entries.resize(std::min<size_t>(entries.size(), count));
  return entries;
}

/// Builds the initial sparse plan, which is uniform plus extra mass on the anchors. Each row also
/// gets entries, with no extra mass, for its likely matches: first the nodes with the highest prior
/// similarity scores, and then those with the most similar attributes.
SparsePlan first_plan(const std::vector<Index>& partner, const SparseMatrix& prior,
                      const ShortRows& nearest, Index cols, Index width) {
  const auto rows = static_cast<Index>(partner.size());
  SparsePlan plan{ShortRows("sparse_plan", rows, cols, width),
                  Buffer<float>("row_background", rows), Buffer<float>("column_background", cols)};
  std::fill(plan.column_background.begin(), plan.column_background.end(), 1.0 / cols);
  for_each_row("first_plan", rows, [&](Index i, int) {
    plan.row_background[i] = 1;
    RowEntry* row = plan.excess.room(i);
    Index& length = plan.excess.length(i);
    if (partner[i] >= 0) row[length++] = {partner[i], 1};
    for (const RowEntry likely : likeliest(prior, i, attribute_neighbours(width))) {
      if (likely.column != partner[i] && length < width) row[length++] = {likely.column, 0};
    }
    if (nearest.rows() == 0) return;
    const Index known = length;
    for (const RowEntry near : nearest.row(i)) {
      const auto is_same = [&](RowEntry entry) { return entry.column == near.column; };
      if (length < width && std::none_of(row, row + known, is_same))
        row[length++] = {near.column, 0};
    }
  });
  return plan;
}

/// Returns the number of Sinkhorn iterations for the sparse approximation. For graphs of equal size
/// it needs ten times the dense solver's count, `inner`, but each is cheap. Graphs of unequal size
/// get fewer: many nodes then have no match, and meeting their marginals would displace true pairs.
Offset sinkhorn_iterations(Index rows, Index cols, int inner) {
  constexpr double kAlike = 0.9;
  const double ratio = std::min(1.0, std::min(rows, cols) / (kAlike * std::max(rows, cols)));
  return std::max<Offset>(rows < cols ? inner : 1, std::llround(10.0 * inner * std::pow(ratio, 4)));
}

struct SetUp {
  Nodes first;
  Nodes second;
  std::vector<Index> partner;
  SparseMatrix prior;
  SparsePlan plan;
};

SetUp set_up(const ModelInput& input, const Parameters& p, Index width, StepClock& clock) {
  const Problem& problem = input.problem;
  const auto& [x1, x2] = input.attributes;
  ShortRows nearest;
  if (x1.cols > 0) {
    clock.report("attribute_neighbours", 0);
    clock.start("attribute_neighbours", kSetUp);
    const sparse::Search search = sparse::search_for(x1.rows, x2.rows);
    const Index count = attribute_neighbours(width);
    nearest = sparse::nearest_rows(x1, x2, count, search);
    clock.finish(sparse::nearest_rows_work(x1.rows, x2.rows, x1.cols, count, search));
  }
  const std::vector<NodePair>& anchors = input.anchors;
  clock.report("positions", 0.1 * kSetUpShare);
  Nodes first = describe_nodes(problem.graph1, x1, anchors, &NodePair::node1, p.beta, clock);
  clock.report("positions", 0.55 * kSetUpShare);
  Nodes second = describe_nodes(problem.graph2, x2, anchors, &NodePair::node2, p.beta, clock);
  std::vector<Index> partner(x1.rows, -1);
  for (const auto [i, j] : anchors) partner[i] = j;
  SparseMatrix prior = p.prior_weight > 0 ? relative_prior(problem) : SparseMatrix{};
  SparsePlan plan = first_plan(partner, prior, nearest, x2.rows, width);
  return {std::move(first), std::move(second), std::move(partner), std::move(prior),
          std::move(plan)};
}

}  // namespace

Index attribute_neighbours(Index width) {
  return std::min(width, std::max(kFewestAttributeNeighbours, width / 2));
}

Solution align_sparse(const ModelInput& input, const Parameters& parameters, int candidates,
                      const StoppingRule& rule, StepClock& clock) {
  const Problem& problem = input.problem;
  const Shape shape = shape_between(problem.graph1.adjacency, problem.graph2.adjacency);
  const Index width = std::min(candidates, shape.cols);
  const SetUp start = set_up(input, parameters, width, clock);
  clock.start("allocate", kSetUp);
  Parameters over_epsilon = parameters;
  over_epsilon.lambda_r /= parameters.epsilon();
  std::optional<RelationTerm> relations = relation_term(input, over_epsilon);
  sparse::GainProblem gains{start.first,
                            start.second,
                            start.partner,
                            gain_weights(start.first, start.second, parameters),
                            start.prior.rows > 0 ? &start.prior : nullptr,
                            relations ? &*relations : nullptr};
  const auto plan = std::make_shared<const SparsePlan>(start.plan);
  const ShortRows kernel("sparse_kernel", shape.rows, shape.cols, width);
  const Buffer<float> log_column_scales("log_column_scales", shape.cols);
  const Buffer<float> row_changes("row_changes", shape.rows);
  sparse::ConvergedRows converged(shape.rows);
  const auto scaler = sparse::make_column_scaler(kernel);
  clock.finish();

  const Offset scalings = sinkhorn_iterations(shape.rows, shape.cols, parameters.inner);
  Iterations iterations(rule, clock, kSetUpShare);
  while (iterations.go_on()) {
    // Choose the entries that each row keeps, and compute their costs (steps 3 and 4 of
    // docs/sparse.md).
    iterations.report("cost_update", 0);
    if (relations) {
      clock.start("relations", &PhaseSeconds::cost_update);
      relations->learn(sparse_shares(input, iterations.is_first() ? nullptr : plan.get()));
      clock.finish();
    }
    clock.start("candidates", &PhaseSeconds::cost_update);
    if (!iterations.is_first())
      converged.follow(start.first.links, row_changes, plan->excess, kernel);
    sparse::choose_candidates(gains, *plan, log_column_scales, kernel, &converged);
    if (iterations.is_first() && start.first.attributes.width > 0 &&
        sparse::adapt_to_weak_evidence(kernel, gains.weights)) {
      sparse::choose_candidates(gains, *plan, log_column_scales, kernel, &converged);
    }
    clock.finish(converged.share_active() *
                 sparse::choose_candidates_work(shape, width, start.first.attributes.width));

    // Run Sinkhorn and update the plan. Sinkhorn's final row scaling is fused into the update.
    iterations.report("sinkhorn", 0.7);
    clock.start("sinkhorn", &PhaseSeconds::sinkhorn);
    const Offset done = scaler->scale(scalings, kMarginalTolerance, log_column_scales);
    clock.finish(sparse::scale_columns_work(shape.rows, shape.cols, width, done, thread_count()));
    clock.start("plan_update", &PhaseSeconds::sinkhorn);
    const double change = sparse::update_plan(kernel, log_column_scales, parameters.damping, *plan,
                                              row_changes.data());
    clock.finish(sparse::update_plan_work(shape.rows, shape.cols, width));
    iterations.finish(change, [&] { return Plan(plan); });
  }
  clock.start("plan_update", &PhaseSeconds::sinkhorn);
  sparse::fill_rows(*plan);
  clock.finish();
  return {Plan(plan), iterations.changes()};
}

double estimate_sparse_memory(const ProblemSize& size, int candidates, int threads) {
  // These constants estimate the memory besides the large arrays: vectors with a value for each
  // node, a thread's scratch space for a high-degree node, the attributes (held in both f64 and
  // f32), and what BLAS and the threads reserve.
  constexpr double kSparseBytesPerNode = 44;
  constexpr double kHubBytesPerColumn = 80;
  constexpr int kMostHubsAtOnce = 4;
  constexpr double kSparseBytesPerAttribute = 32;
  constexpr double kSparseBytesPerThread = 16e6;

  const auto [n1, n2, links1, links2, anchors, columns, scores, density] = size;
  // The nearest-neighbour search stores densely only the attributes that many nodes have.
  constexpr double kLeastDenseShare = 0.1;
  const double attributes = columns * density;
  const auto searched = static_cast<Index>(columns * std::min(1.0, density / kLeastDenseShare));
  const Index width = std::min(candidates, n2);
  const double nodes = static_cast<double>(n1) + n2;
  const double described = sparse::Links::footprint(n1, links1) + sparse::Positions::footprint(n1) +
                           sparse::Links::footprint(n2, links2) + sparse::Positions::footprint(n2);
  const double iterating = 2 * ShortRows::footprint(n1, width) +
                           sparse::scale_columns_work(n1, n2, width, 1, threads).memory_bytes;
  const double searching =
      attributes == 0 ? 0
                      : sparse::nearest_rows_work(n1, n2, searched, attribute_neighbours(width),
                                                  sparse::search_for(n1, n2))
                            .memory_bytes;
  return std::max(searching,
                  described + std::max(iterating, sparse::Positions::footprint(std::max(n1, n2)))) +
         nodes * (kSparseBytesPerNode + kSparseBytesPerAttribute * attributes) +
         kHubBytesPerColumn * n2 * std::min(threads, kMostHubsAtOnce) +
         kSparseBytesPerThread * threads;
}

}  // namespace fastalign
