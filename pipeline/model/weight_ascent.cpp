// The "weight ascent" is an alternative solver that maps edges onto edges of similar weight. Each
// step is one outer iteration of the paper's algorithm with the cost −M1 S M2ᵀ, where S is the
// plan, and M1 and M2 hold the square roots of the graphs' edge weights. The regularisation ε falls
// from step to step. Sinkhorn's dual vector carries over in the units of the cost, so a few inner
// iterations suffice.

#include "pipeline/model/weight_ascent.hpp"

#include "kernels/runtime/ranks.hpp"
#include "pipeline/model/exact_align.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace fastalign {
namespace {

constexpr int kAscentInner = 8;
constexpr double kAscentDamping = 0.5;
/// The sharpness is the standard deviation of the cost divided by the regularisation ε. It rises
/// from 0.3 to at most 500.
constexpr double kFirstSharpness = 0.3;
constexpr double kSharpnessGrowth = 1.125;
constexpr size_t kMostAscentSteps = 64;
/// In an anchor's row and column, every other entry's cost is raised by this many standard
/// deviations of the cost, which forces the anchor's two nodes to match.
constexpr double kAnchorBarrier = 300;

/// Returns true once the plan has converged or the iteration limit is reached. A small change means
/// convergence only after nearly all the mass has moved from the uniform start. Before that, it
/// means that the regularisation ε, which falls in each iteration, is still too large.
bool has_ascent_ended(const std::vector<double>& changes) {
  const double moved = std::accumulate(changes.begin(), changes.end(), 0.0);
  return changes.size() == kMostAscentSteps ||
         (changes.size() >= 20 && moved > 1.9 && changes.back() < 0.002);
}

/// Returns the square roots of the edge weights, in the renumbered graph, scaled so that the mean
/// over all pairs of nodes is 1.
SparseMatrix root_weights(const Graph& graph, const Side& side) {
  const SparseMatrix& a = graph.adjacency;
  double total = 0;
  for (const double weight : a.values) total += std::sqrt(weight);
  const double scale = static_cast<double>(a.rows) * a.rows / total;
  std::vector<SparseEntry> entries;
  std::vector<bool> has_row(side.walk.rows);
  for (Index node = 0; node < a.rows; ++node) {
    const Index row = side.position_of[node];
    if (has_row[row]) continue;
    has_row[row] = true;
    for (Offset k = a.offsets[node]; k < a.offsets[node + 1]; ++k)
      entries.push_back({row, side.position_of[a.columns[k]], scale * std::sqrt(a.values[k])});
  }
  return from_entries(side.walk.rows, side.walk.rows, entries, Duplicates::sum);
}

/// Estimates the standard deviation of the cost less its row and column means, from a sample of its
/// rows. The rows and columns of anchors are left out, since their cost is artificially high.
class CostDeviation {
 public:
  CostDeviation(const Side& side1, const Side& side2)
      : network_(side1.network),
        own_(rank_share(network_, side1.walk.rows)),
        column_counts_(Marginal(side2.sizes, side2.walk.rows).sizes) {
    constexpr Index kSampledRows = 256;
    for (const Index anchor : side2.anchors) column_counts_[anchor] = 0;
    std::vector<bool> is_anchor(side1.walk.rows);
    for (const Index anchor : side1.anchors) is_anchor[anchor] = true;
    std::vector<Index> rows;
    for (const Index row : side1.position_of) {
      if (!is_anchor[row]) rows.push_back(row);
    }
    const size_t stride = rows.size() / kSampledRows + 1;
    for (size_t k = 0; k < rows.size(); k += stride) rows_.push_back(rows[k]);
  }

  double of(const Transport& transport) const {
    const size_t cols = column_counts_.size();
    const double count = std::accumulate(column_counts_.begin(), column_counts_.end(), 0.0);
    if (count == 0 || rows_.empty()) return 0;
    std::vector<double> cost(cols);
    // `sums` holds the column sums of the centred rows, followed by the column sums of their
    // squares.
    std::vector<double> sums(2 * cols);
    for (const Index row : rows_) {
      if (row < own_.begin || row >= own_.end) continue;
      transport.read_cost(row - own_.begin, cost.data());
      const double mean =
          std::inner_product(cost.begin(), cost.end(), column_counts_.begin(), 0.0) / count;
      for (size_t j = 0; j < cols; ++j) {
        sums[j] += cost[j] - mean;
        sums[cols + j] += (cost[j] - mean) * (cost[j] - mean);
      }
    }
    sum_over_ranks(network_, sums.data(), sums.size());
    const auto rows = static_cast<double>(rows_.size());
    double variance = 0;
    for (size_t j = 0; j < cols; ++j)
      variance += column_counts_[j] / count * (sums[cols + j] / rows - std::pow(sums[j] / rows, 2));
    return std::sqrt(std::max(variance, 0.0));
  }

 private:
  Network* network_;
  Range own_;
  std::vector<double> column_counts_;
  std::vector<Index> rows_;
};

TransportCost overlap_cost(const Problem& problem, const Side& side1, const Side& side2,
                           const Configuration& configuration) {
  const Range own = rank_share(side1.network, side1.walk.rows);
  TransportCost cost;
  cost.fixed = DenseMatrix("node_cost", own.end - own.begin, side2.walk.rows,
                           cost_element(configuration), 1, configuration.device);
  cost.fixed.fill(0);
  cost.edge = {1, root_weights(problem.graph1, side1), root_weights(problem.graph2, side2)};
  cost.neighbour = {0, cost.edge.left, cost.edge.right};
  cost.row_sizes = side1.sizes;
  cost.column_sizes = side2.sizes;
  cost.column_term.assign(side2.walk.rows, 0);
  // row_term[i] is added to every cost in row i. These values make each row's mean cost zero in the
  // first iteration, when the plan is uniform.
  cost.row_term = row_sums(cost.edge.left);
  for (double& term : cost.row_term) term /= side1.nodes();
  cost.discounted.assign(side1.walk.rows, -1);
  for (size_t a = 0; a < side1.anchors.size(); ++a)
    cost.discounted[side1.anchors[a]] = side2.anchors[a];
  return cost;
}

/// Sets the regularisation ε, and the penalty that holds each anchor to its partner, for a cost
/// whose standard deviation is `deviation`.
void set_scale(double deviation, double sharpness, const std::vector<Index>& anchor_rows,
               TransportCost& cost) {
  const double discount = 2 * kAnchorBarrier * deviation;
  for (const Index row : anchor_rows) cost.row_term[row] += (discount - cost.discount) / 2;
  cost.discount = discount;
  cost.epsilon = deviation / sharpness;
}

/// Folds Sinkhorn's row potential into the cost's per-row term, so that the next step starts from
/// it.
void absorb_potential(Network* network, const Transport& transport, TransportCost& cost) {
  std::vector<double> potential(cost.row_term.size());
  transport.read_potential(potential.data() + rank_share(network, cost.edge.left.rows).begin);
  sum_over_ranks(network, potential.data(), potential.size());
  for (size_t i = 0; i < potential.size(); ++i) cost.row_term[i] = -potential[i];
}

}  // namespace

Solution weight_ascent(const ModelInput& input, const Configuration& configuration,
                       StepClock& clock) {
  // The cost's entries are about 1 in size, so a standard deviation below this is rounding noise.
  constexpr double kLeastDeviation = 1e-5;
  const std::array<Side, 2> sides = sides_that_fit(input, configuration, clock);
  const Side& side1 = sides[0];
  const Side& side2 = sides[1];
  TransportCost cost = overlap_cost(input.problem, side1, side2, configuration);
  const DenseMatrix plan("plan", cost.fixed.rows(), cost.fixed.cols(),
                         plan_element(configuration.precision), 1, configuration.device);
  Workspace workspace;
  const CostDeviation cost_deviation(side1, side2);

  const StoppingRule rule{kMostAscentSteps, has_ascent_ended};
  Iterations iterations(rule, clock, 0);
  double deviation = 1;
  while (iterations.go_on()) {
    const double sharpness = kFirstSharpness * std::pow(kSharpnessGrowth, iterations.done());
    const Start start = iterations.is_first() ? Start::uniform : Start::given;
    const TransportWork work =
        transport_work(shape_between(side1.walk, side2.walk), start, configuration, thread_count());
    // The regularisation ε is set from the standard deviation of the last step's cost. If that
    // proves far off, the cost is formed again.
    std::unique_ptr<Transport> transport;
    for (int tries = 0; tries < 3; ++tries) {
      clock.start("allocate", &PhaseSeconds::fixed_cost);
      const double assumed = deviation;
      transport.reset();
      set_scale(assumed, sharpness, side1.anchors, cost);
      transport = make_transport(cost, plan, start, configuration, workspace);
      clock.finish();
      update_cost(*transport, work, iterations, clock);
      clock.start("cost_assembly", &PhaseSeconds::cost_update);
      deviation = std::max(cost_deviation.of(*transport), kLeastDeviation);
      clock.finish();
      if (deviation < 2 * assumed && assumed < 2 * deviation) break;
    }
    const double change =
        update_plan(*transport, kAscentInner, kAscentDamping, work, iterations, clock);
    absorb_potential(configuration.network, *transport, cost);
    iterations.finish(change, [&] { return callers_view(plan, side1, side2); });
  }
  return solution_from(plan, side1, side2, iterations, clock);
}

}  // namespace fastalign
